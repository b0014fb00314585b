import { DecodeError, decode, encode, SchemaError } from "protolink";
import { loadDescriptorSet, type Registry } from "protolink/descriptor";
import { parseProto } from "protolink/proto";
import { describe, expect, test } from "vitest";
import { compiled } from "../support/load.js";
import { descriptorSetOf } from "../support/protoc.js";

const { set, load, schema } = compiled({
  "shop.proto": `
    syntax = "proto3";
    package shop;
    import "google/protobuf/descriptor.proto";
    option (owner) = "sales";
    option java_package = "com.shop";
    message Rule { int64 max = 1; repeated string tags = 2; }
    extend google.protobuf.FileOptions { string owner = 50000; }
    extend google.protobuf.MessageOptions { string table = 50000; }
    extend google.protobuf.FieldOptions { Rule rule = 50000; }
    extend google.protobuf.OneofOptions { bool needed = 50000; }
    extend google.protobuf.EnumValueOptions { string label = 50000; }
    extend google.protobuf.MethodOptions { repeated string roles = 50000; }
    message Order {
      option (table) = "orders";
      enum State { option allow_alias = true; NEW = 0 [(label) = "New"]; FRESH = 0; }
      int32 id = 1 [deprecated = true, (rule) = { max: 9 tags: "a" }];
      oneof payment { option (needed) = false; string card = 2; }
    }
    service Orders {
      rpc GetOrder(Rule) returns (Order) { option (roles) = "a"; option (roles) = "b"; }
      rpc Watch(Rule) returns (stream Order);
      rpc watch(stream Rule) returns (Order);
    }`,
});

function useAll(registry: Registry): void {
  for (const name of registry.names("message")) {
    const Type = registry.message(name);
    encode(
      Type,
      { ...decode(Type, new Uint8Array(0), { allowPartial: true }), ...Type.defaults },
      { allowPartial: true },
    );
  }
  for (const name of registry.names("enum")) registry.enum(name);
  for (const name of registry.names("extension")) registry.extension(name);
  for (const name of registry.names("service")) registry.service(name);
}

test("a service has its methods, and two whose keys would collide keep their names", () => {
  const registry = load();
  const { typeName, methods } = registry.service("shop.Orders");
  expect(typeName).toBe("shop.Orders");
  expect(
    Object.entries(methods).map(([key, method]) => [key, method.name, method.clientStreaming, method.serverStreaming]),
  ).toEqual([
    ["getOrder", "GetOrder", false, false],
    ["Watch", "Watch", false, true],
    ["watch", "watch", true, false],
  ]);
  expect(methods.getOrder.input).toBe(registry.message("shop.Rule"));
  expect(methods.getOrder.output).toBe(registry.message(".shop.Order"));
});

test.each([
  ["shop.proto", { javaPackage: "com.shop", "[shop.owner]": "sales" }],
  ["shop.Order", { "[shop.table]": "orders" }],
  ["shop.Order.id", { deprecated: true, "[shop.rule]": { max: 9n, tags: ["a"] } }],
  ["shop.Order.payment", { "[shop.needed]": false }],
  ["shop.Order.State", { allowAlias: true }],
  ["shop.Order.State.NEW", { "[shop.label]": "New" }],
  ["shop.Orders.GetOrder", { "[shop.roles]": ["a", "b"] }],
])("the options of %s", (name, options) => {
  expect(load().options(name)).toMatchObject(options);
});

test("descriptor.proto, loaded from a set, reads and rewrites that set", () => {
  const FileSet = schema("google.protobuf.FileDescriptorSet");
  expect(encode(FileSet, decode(FileSet, set))).toEqual(set);
  useAll(load());
});

test("a name that is missing, or of another kind, is a SchemaError", () => {
  expect(() => load().message("shop.Ordr")).toThrow(/no message shop\.Ordr.*shop\.Order/);
  expect(() => load().enum("shop.Order")).toThrow(SchemaError);
  expect(() => load().options("shop.Order.none")).toThrow(SchemaError);
});

test("a name without a dot is no member of a message", () => {
  const registry = loadDescriptorSet(descriptorSetOf({ "m.proto": 'syntax = "proto3"; message M { int32 Ma = 1; }' }));
  expect(() => registry.options("Ma")).toThrow(SchemaError);
});

test("an enum that renames a value in JSON is refused, rather than written under another name", () => {
  const source = `edition = "2026"; import option "google/protobuf/json_enumvalue_options.proto";
    enum E { A = 0 [(pb.enumvalue.json).string = "a"]; } message M { E e = 1; } message Other {}`;
  for (const registry of [loadDescriptorSet(descriptorSetOf({ "m.proto": source })), parseProto(source)]) {
    expect(() => encode(registry.message("M"), {})).toThrow(
      /E\.A: the option \(pb\.enumvalue\.json\) is not supported/,
    );
    expect(encode(registry.message("Other"), {})).toHaveLength(0);
  }
});

const version = (type: string) => ({ "v.proto": `syntax = "proto3"; package v; message M { ${type} id = 1; }` });
const [numeric, textual] = ["int32", "string"].map((type) => descriptorSetOf(version(type)));

test("two registries of one package do not meet", () => {
  const [First, Second] = [numeric, textual].map((bytes) => loadDescriptorSet(bytes).message("v.M"));
  expect([...encode(First, { id: 1 })]).toEqual([8, 1]);
  expect([...encode(Second, { id: "a" })]).toEqual([10, 1, 97]);
});

test("sets can be concatenated, and the caller may reuse its array", () => {
  const joined = Buffer.concat([set, numeric, set]);
  const registry = loadDescriptorSet(joined);
  joined.fill(0);
  expect(registry.options("shop.Order")).toMatchObject({ "[shop.table]": "orders" });
  expect(registry.names("message")).toContain("v.M");
});

describe("a bad set", () => {
  const FileSet = schema("google.protobuf.FileDescriptorSet");
  const setOf = (...file: object[]) =>
    encode(FileSet, { file: file.map((rest, index) => ({ name: `${index}.proto`, ...rest })) });
  const withFields = (...field: object[]) => ({
    messageType: [{ name: "M", field: field.map((rest) => ({ name: "a", number: 1, label: 1, type: 5, ...rest })) }],
  });

  test("that lacks an import says how to include it", () => {
    const source = 'syntax = "proto3"; import "google/protobuf/any.proto"; message M { google.protobuf.Any a = 1; }';
    expect(() => loadDescriptorSet(descriptorSetOf({ "m.proto": source }, []))).toThrow(
      /google\.protobuf\.Any.*--include_imports/,
    );
  });

  test("that is no descriptor set is a DecodeError", () => {
    expect(() => loadDescriptorSet(set.subarray(0, 100))).toThrow(DecodeError);
    expect(() => loadDescriptorSet(Buffer.from(version("int32")["v.proto"]))).toThrow(DecodeError);
  });

  test.each([
    ["a type declared twice", [withFields(), withFields()], /already declared/],
    ["an unknown syntax", [{ syntax: "proto4" }], /not supported/],
    ["an unknown edition", [{ syntax: "editions", edition: 2 }], /not supported/],
    ["a number used twice", [withFields({}, { name: "b" })], /number 1/],
    ["field number 0", [withFields({ number: 0 })], /not a field number/],
    ["a default of another type", [withFields({ defaultValue: "x" })], /bad default/],
    ["a field without a type", [withFields({ type: undefined })], /field a has no type/],
    ["a oneof that is not declared", [withFields({ oneofIndex: 0 })], /M\.a.*oneof/],
    ["an enum field that names a message", [withFields({ type: 14, typeName: ".M" })], /no enum M/],
    ["an enum without values", [{ enumType: [{ name: "E" }] }], /at least one value/],
  ])("with %s is a SchemaError", (_, files, text) => {
    const use = () => useAll(loadDescriptorSet(setOf(...files)));
    expect(use).toThrow(SchemaError);
    expect(use).toThrow(text);
  });

  test("with any byte changed gives a registry, a DecodeError or a SchemaError", () => {
    const small = descriptorSetOf({
      "s.proto": `syntax = "proto2"; enum E { A = 0; } service S { rpc R(M) returns (M); } extend M { repeated E x = 9 [packed = true]; }
        message M { map<bool, M> m = 1; oneof o { E e = 2 [default = A]; } optional sint64 d = 3 [default = 1]; extensions 9; }`,
    });
    let refused = 0;
    for (const [at, old] of small.entries()) {
      for (const byte of [0, 1, 2, 3, 11, 14, old ^ 1, old ^ 8, old ^ 0x80]) {
        try {
          useAll(loadDescriptorSet(small.with(at, byte), { engine: "interpreter" }));
        } catch (error) {
          if (!(error instanceof SchemaError || error instanceof DecodeError)) throw error;
          refused++;
        }
      }
    }
    expect(refused).toBeGreaterThan(0);
  });
});
