import { clone, decode, encode, equals, protobuf, SchemaError } from "protolink";
import { loadDescriptorSet } from "protolink/descriptor";
import { fromJson, fromJsonString, json, toJson } from "protolink/json";
import { parseProto } from "protolink/proto";
import { graph, protostuff } from "protolink/protostuff";
import { text } from "protolink/text";
import { diff, fieldMaskApply, fieldMaskMerge } from "protolink/wkt";
import { afterEach, describe, expect, test } from "vitest";
import { FileSet } from "../../src/descriptor/protos.js";
import { generate } from "../../src/generate/generate.js";
import { descriptorsOf, generateFrom, workspace } from "../generate/workspace.js";
import { decodeError, expectBytes, fromHex } from "../support/bytes.js";
import { load } from "./schemas.js";

const FORMATS = [protobuf, protostuff, graph, json, text];
const NAMES = ["__proto__", "constructor", "prototype", "toString"];

const builtIns = () =>
  [Object, Object.prototype, Array.prototype, Function.prototype].map(Object.getOwnPropertyDescriptors);
const before = builtIns();
afterEach(() => {
  expect(builtIns().map(Reflect.ownKeys)).toEqual(before.map(Reflect.ownKeys));
  expect({}.constructor).toBe(Object);
  expect(globalThis.ran).toBeUndefined();
});

function expectPlain(value) {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  expect(Object.getPrototypeOf(value)).toBe(Array.isArray(value) ? Array.prototype : Object.prototype);
  Object.values(value).forEach(expectPlain);
}

function expectRoundTrips(schema, message) {
  for (const copy of [clone(schema, message), ...FORMATS.map((f) => f.decode(schema, f.encode(schema, message)))]) {
    expectPlain(copy);
    expect(equals(schema, copy, message)).toBe(true);
  }
}

describe.each(NAMES)("the name %s changes no prototype", (name) => {
  test.each([{}, { engine: "interpreter" }, { struct: "json" }])(
    "as a key of a map or a Struct, with %o",
    (options) => {
      const M = load(options).message("M");
      const value = { counts: { [name]: 1 }, struct: { [name]: { [name]: { polluted: true } } } };
      const message = fromJson(M, value);
      expectRoundTrips(M, message);
      for (const format of FORMATS) expectPlain(format.mergeFrom(M, format.encode(M, message), message));
      expect(JSON.stringify(toJson(M, message))).toBe(JSON.stringify(value));
    },
  );

  test("as a field that the schema lacks", () => {
    const M = load().message("M");
    const source = JSON.stringify({ [name]: { polluted: true } });
    expect(decodeError(() => fromJsonString(M, source)).code).toBe("unknown-field");
    expect(fromJsonString(M, source, { ignoreUnknownFields: true })).toStrictEqual(M.newMessage());
  });

  test("as a package, a type, a field, a oneof or an enum value", () => {
    const registry = parseProto(`syntax = "proto3"; package ${name}.${name};
      message ${name} { ${name} m = 1; E e = 2; O o = 3; F f = 4; }
      message O { oneof ${name} { int32 a = 1; } }
      message F { F ${name} = 1; int32 polluted = 2; }
      message G { enum E { ${name} = 0; } }
      enum E { Z = 0; ONE = 1; }`);
    const schema = registry.message(`${name}.${name}.${name}`);
    const message = fromJson(schema, { m: { e: "ONE" }, o: { a: 1 }, f: { [name]: { polluted: 1 } } });
    expectRoundTrips(schema, message);
    expect(Object.keys(registry.enum(`${name}.${name}.G.E`))).toEqual([name]);
    expect(() => registry.message(name)).toThrow(SchemaError);
  });

  test("in a field mask", () => {
    const M = load().message("M");
    const source = fromJson(M, { m: {}, counts: { [name]: 1 } });
    for (const path of [name, `${name}.polluted`, `m.${name}.polluted`, `${name}.prototype.polluted`]) {
      const mask = { paths: [path] };
      expect(() => fieldMaskApply(M, source, mask)).toThrow(/no field/);
      expect(() => fieldMaskMerge(M, M.newMessage(), source, mask)).toThrow(/no field/);
    }
    expect(diff(M, M.newMessage(), source).changes).toHaveLength(2);
  });
});

describe("text in a schema stays text", () => {
  const RUN = "globalThis.ran = true";
  const ATTACK = [`"+(${RUN})+"`, `'+(${RUN})+'`, `\${${RUN}}\``, `*/ ${RUN}; /*`, `\u2028${RUN}`, `\n${RUN}\n\\`].join(
    "",
  );
  const literal = JSON.stringify(ATTACK);
  const sources = {
    "text.proto": `syntax = "proto2";
      // ${ATTACK.replaceAll("\n", "\r")}.
      message M {
        reserved ${literal};
        optional string s = 1 [default = ${literal}, json_name = ${literal}];
        optional bytes b = 2 [default = ${literal}];
      }`,
  };
  const generated = workspace(generateFrom(sources));

  test("as a default, a JSON name, a reserved name or a comment", async () => {
    for (const M of [parseProto(sources["text.proto"]).message("M"), (await generated.import("text_pb.ts")).M]) {
      expect([M.defaults.s, Buffer.from(M.defaults.b).toString()]).toEqual([ATTACK, ATTACK]);
      expect(toJson(M, decode(M, encode(M, { s: "a" })))).toEqual({ [ATTACK]: "a" });
    }
  });

  // No compiler has checked the names in a descriptor set. Here each of them has the attack in it.
  const [template] = descriptorsOf({
    "names.proto": `syntax = "proto2"; package XPackage;
      message XMessage {
        oneof XOneof { int32 XCase = 1; }
        repeated XMessage XList = 2;
        optional XEnum XField = 3 [default = XValue];
        extensions 9;
      }
      extend XMessage { optional int32 XExtension = 9; }
      enum XEnum { XValue = 0; }
      service XService { rpc XMethod(XMessage) returns (XMessage); }`,
  });
  const suffix = ATTACK.replaceAll("globalThis.ran", 'globalThis["ran"]');
  const poisoned = (names, value, key = "") => {
    if (key === "defaultValue") return Buffer.from(poisoned(names, Buffer.from(value).toString()));
    if (typeof value === "string") return value.replace(names, (name) => name + suffix);
    if (typeof value !== "object" || ArrayBuffer.isView(value)) return value;
    if (Array.isArray(value)) return value.map((item) => poisoned(names, item));
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, poisoned(names, item, key)]));
  };
  const HEX = "0801 1200 1800 4801";
  const expectWorking = (schema) => expectBytes(encode(schema, decode(schema, fromHex(HEX))), HEX);

  test("as any name in a descriptor set that is loaded", () => {
    const all = /X[A-Z]\w+/g;
    const registry = loadDescriptorSet(encode(FileSet, { file: [poisoned(all, template)] }));
    expectWorking(registry.message(poisoned(all, "XPackage.XMessage")));
  });

  const members = /X(Package|Oneof|Case|List|Field|Value|Method)/g;
  const fromDescriptors = workspace(generate([poisoned(members, template)], [template.name]));

  test("as a package or a member in a generated file", async () => {
    expectWorking((await fromDescriptors.import("names_pb.ts")).XMessage);
  });

  test.each([/XMessage/g, /XEnum/g, /XService/g, /XExtension/g])(
    "and %s, which would be exported, is refused",
    (name) => {
      expect(() => generate([poisoned(name, template)], [template.name])).toThrow(/is not an identifier/);
    },
  );
});
