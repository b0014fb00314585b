import { symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { decode, encode, SchemaError } from "protolink";
import { compileProto, loadProto } from "protolink/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { descriptorSetOf } from "../support/protoc.js";
import { folderWith, proto3, SHOP } from "./folder.js";

const filesOf = (set: Uint8Array) => fromBinary(FileDescriptorSetSchema, set).file;
const namesOf = (...args: Parameters<typeof compileProto>) => filesOf(compileProto(...args)).map(({ name }) => name);
const SHOP_NAMES = ["shop/item.proto", "google/protobuf/timestamp.proto", "shop/order.proto"];

function enter(files: Record<string, string>) {
  const folder = folderWith(files);
  const before = process.cwd();
  process.chdir(folder.root);
  onTestFinished(() => process.chdir(before));
  return folder;
}

test("loadProto gives a registry, with its options", () => {
  enter(SHOP);
  const Order = loadProto("shop/order.proto", { includeDirs: ["proto"], int64: "string", keepCase: true }).message(
    "shop.Order",
  );
  const order = { order_id: "7", items: [{ sku: "tea" }] };
  expect(decode(Order, encode(Order, order))).toEqual(order);
});

test("compileProto gives protoc's set", () => {
  const sources = { "b.proto": proto3('import "a.proto"; message B { A a = 1; }'), "a.proto": proto3("message A {}") };
  enter(sources);
  expect(filesOf(compileProto("b.proto"))).toEqual(filesOf(descriptorSetOf(sources)));
});

test("a file has one name, however it is given", () => {
  const { path } = enter(SHOP);
  symlinkSync("proto", "link");
  const absolute = path("proto/shop/order.proto");
  const ways = ["shop/order.proto", "./shop//order.proto", "proto/shop/order.proto", "link/shop/order.proto", absolute];
  for (const includeDirs of [["proto"], ["./proto/"], [path("proto")], ["link"], pathToFileURL(path("proto"))]) {
    expect(namesOf([...ways, pathToFileURL(absolute)], { includeDirs })).toEqual(SHOP_NAMES);
  }
  expect(namesOf("google/protobuf/any.proto")).toEqual(["google/protobuf/any.proto"]);
});

test("the first include folder wins, and a file that it hides is refused", () => {
  enter({ "one/a.proto": proto3("message One {}"), "two/a.proto": proto3("message Two {}") });
  const includeDirs = ["one", "two"];
  expect(loadProto("a.proto", { includeDirs }).message("One").typeName).toBe("One");
  expect(() => loadProto("two/a.proto", { includeDirs })).toThrow(
    "two/a.proto: its name a.proto is taken by one/a.proto",
  );
});

describe("with no include folder", () => {
  const importing = (name: string) => ({
    "p/a.proto": proto3(`import "${name}"; message A { B b = 1; }`),
    "p/b.proto": proto3("message B {}"),
  });

  test("names start at the current folder", () => {
    enter(importing("p/b.proto"));
    expect(namesOf("p/a.proto")).toEqual(["p/b.proto", "p/a.proto"]);
  });

  test("neighbours are found by their bare names, and loaded once", () => {
    enter(importing("b.proto"));
    expect(namesOf(["p/a.proto", "p/b.proto"])).toEqual(["b.proto", "a.proto"]);
    expect(namesOf(["p/b.proto", "p/a.proto"])).toEqual(["b.proto", "a.proto"]);
  });

  test("a file elsewhere starts from its own folder", () => {
    expect(namesOf(folderWith(importing("b.proto")).path("p/a.proto"))).toEqual(["b.proto", "a.proto"]);
  });
});

test("an import cannot leave the include folders", () => {
  const { path, write } = enter({ "outside.proto": proto3("message Outside {}") });
  for (const name of [
    "../outside.proto",
    "x/../../outside.proto",
    "..\\\\outside.proto",
    path("outside.proto"),
    "a\\0",
  ]) {
    write("p/a.proto", proto3(`import "${name}";`));
    expect(() => loadProto("a.proto", { includeDirs: ["p"] })).toThrow(/^a\.proto:2:\d+: /);
  }
});

test.for<[unknown, string[], string]>([
  ["nope.proto", ["proto"], "nope.proto: no such file, as a path or in an include folder (proto)"],
  ["proto/shop", [], "proto/shop: is a folder"],
  ["other.proto", ["proto"], "other.proto: lies outside the include folders (proto)"],
  ["other.proto", ["nope"], "the include folder nope does not exist"],
  ["other.proto", ["other.proto"], "the include folder other.proto is not a folder"],
  ["loop.proto", [], "loop.proto: cannot be read: too many symbolic links"],
  [[], [], "no .proto file is given"],
  [undefined, [], "files takes paths or file URLs, not undefined"],
])("%j in %j is a SchemaError", ([files, includeDirs, text]) => {
  enter({ ...SHOP, "other.proto": "" });
  symlinkSync("loop.proto", "loop.proto");
  const load = () => loadProto(files as string, { includeDirs });
  expect(load).toThrow(SchemaError);
  expect(load).toThrow(text);
});

test("a missing import names the folders searched", () => {
  enter({ "one/a.proto": proto3('import "b.proto";'), "two/c.proto": "" });
  expect(() => loadProto("a.proto", { includeDirs: ["one", "two"] })).toThrow(/^a\.proto:2:.*b\.proto.*one.*two/);
});

test("a file that is not found names includeDirs, and the folder above the importer that has it", () => {
  const { path } = enter({ ...SHOP, "lone.proto": proto3('import "nowhere/b.proto";') });
  const advice = 'it is in proto, so add "proto" to the option includeDirs\n';
  for (const includeDirs of [undefined, ["."], ["proto/shop"]]) {
    expect(() => loadProto("proto/shop/order.proto", { includeDirs })).toThrow(
      expect.objectContaining({ name: "SchemaError", line: 3, stack: expect.stringContaining(advice) }),
    );
  }
  expect(() => loadProto("lone.proto")).toThrow(/^lone\.proto:2:\d+: cannot find .* with the option includeDirs\n/);
  expect(() => loadProto("shop/order.proto")).toThrow("add a folder with the option includeDirs");
  process.chdir("proto/shop");
  expect(() => loadProto("order.proto")).toThrow(`add ${JSON.stringify(path("proto"))} to`);
});
