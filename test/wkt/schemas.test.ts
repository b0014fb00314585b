import { build } from "esbuild";
import { encode } from "protolink";
import * as wkt from "protolink/wkt";
import { describe, expect, test } from "vitest";
import { root } from "../project/project.js";
import { encodeError, expectBytes } from "../support/bytes.js";
import { compiled } from "../support/load.js";
import { MappedOrder, ORDERS } from "./shop.js";

const exported = { ...wkt };

test("the schemas have the fields that protoc finds in Google's files", () => {
  const imports = "any duration empty field_mask struct timestamp wrappers"
    .split(" ")
    .map((name) => `import "google/protobuf/${name}.proto";`);
  const registry = compiled({ "all.proto": `syntax = "proto3"; ${imports.join("")}` }).load({
    keepCase: true,
    int64: "string",
  });
  const shapeOf = ({ typeName, fields }) => [
    typeName,
    fields.map((field) => ({ ...field, message: field.message?.().typeName })),
  ];
  const names = registry.names("message").filter((name) => !name.endsWith("Entry"));
  expect(names).toHaveLength(17);
  for (const name of names) expect(shapeOf(exported[name.split(".")[2]])).toEqual(shapeOf(registry.message(name)));
  expect(wkt.NullValue).toEqual(registry.enum("google.protobuf.NullValue"));
});

describe.for(ORDERS)("in a %s schema", ([, Order]) => {
  test("a Timestamp takes a Date", () => {
    expectBytes(encode(Order, { placedAt: new Date(1000) }), "0a020801");
    expectBytes(encode(wkt.Timestamp, new Date(1000)), "0801");
  });

  test("plain JSON never becomes an empty Struct", () => {
    expect(encodeError(() => encode(Order, { meta: { k: "v" } })).path).toBe("shop.Order.meta");
    expectBytes(encode(Order, { meta: wkt.structFromJson({ k: "v" }) }), "120a0a080a016b12031a0176");
    expectBytes(encode(MappedOrder, { meta: { k: "v" } }), "120a0a080a016b12031a0176");
  });
});

test("a bundle has only the schemas that it uses", async () => {
  const bundle = async (names) => {
    const stdin = { contents: `export { ${names} } from "./src/wkt/index.ts";`, resolveDir: root };
    return (await build({ stdin, bundle: true, minify: true, format: "esm", write: false })).outputFiles[0].text;
  };
  const code = await bundle("Duration, BoolValue");
  expect(code).toContain('.BoolValue"');
  expect(code).not.toMatch(/\.(BytesValue|Empty|Struct)"|NULL_VALUE/);
  expect(await bundle("timestampToDate, anyPack, diff, Struct")).not.toMatch(/\bFunction\(/);
});
