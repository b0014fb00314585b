import { decode, encode } from "protolink";
import { loadDescriptorSet } from "protolink/descriptor";
import { expect, test } from "vitest";
import { type FieldProto, FileSet, type MessageProto } from "../../src/descriptor/protos.js";
import { descriptorSetOf, protocEncode, type Sources } from "../support/protoc.js";

/** protoc's set, with each name cut to its last `parts` parts, and with map entries named as protobufjs names them. */
function relativeSet(sources: Sources, parts = 1) {
  const set = decode(FileSet, descriptorSetOf(sources));
  const relative = (name: string) =>
    name
      .split(".")
      .slice(1)
      .slice(-parts)
      .join(".")
      .replace(/Entry$/, "");
  const shorten = (fields: FieldProto[], messages: MessageProto[]) => {
    for (const field of fields) {
      if (field.typeName) field.typeName = relative(field.typeName);
      if (field.extendee) field.extendee = relative(field.extendee);
    }
    for (const message of messages) {
      message.name = message.name.replace(/Entry$/, "");
      shorten([...message.field, ...message.extension], message.nestedType);
    }
  };
  for (const file of set.file) {
    shorten(file.extension, file.messageType);
    for (const method of file.service.flatMap(({ method }) => method)) {
      method.inputType = relative(method.inputType);
      method.outputType = relative(method.outputType);
    }
  }
  return encode(FileSet, set);
}

function decodeWith(sources: Sources, text: string, parts?: number) {
  const M = loadDescriptorSet(relativeSet(sources, parts)).message("a.b.M");
  return decode(M, protocEncode(sources, "a.b.M", text));
}

const p2 = (body: string) => `syntax = "proto2"; ${body}`;

test.each([1, 2, 3])("a name of %i parts means the innermost type, in fields, extensions and methods", (parts) => {
  const sources = {
    "m.proto": p2(`package a.b; enum E { ONE = 1; } message N { optional string outer = 1; }
      message M { message N { optional int32 inner = 1; } optional N n = 1; optional E e = 2; extensions 9; }
      extend M { optional N x = 9; } service S { rpc Get(M) returns (N); }`),
  };
  expect(decodeWith(sources, 'n { inner: 5 } e: ONE [a.b.x] { outer: "s" }', parts)).toEqual({
    n: { inner: 5 },
    e: 1,
    "[a.b.x]": { outer: "s" },
  });
  const { input, output } = loadDescriptorSet(relativeSet(sources, parts)).service("a.b.S").methods.get;
  expect([input.typeName, output.typeName]).toEqual(["a.b.M", "a.b.N"]);
});

test("a type that is imported, publicly too, comes before a nearer one that is not", () => {
  const sources = {
    "near.proto": p2("package a.b; message T { optional string near = 1; }"),
    "middle.proto": p2("package a; message T { optional int32 middle = 1; }"),
    "far.proto": p2("message T { optional bool far = 1; }"),
    "public.proto": p2('import public "middle.proto";'),
    "m.proto": p2('package a.b; import "far.proto"; import "public.proto"; message M { optional T t = 1; }'),
  };
  expect(decodeWith(sources, "t { middle: 5 }")).toEqual({ t: { middle: 5 } });
});

test("a map's entry hides no message of the same name", () => {
  const sources = {
    "m.proto": p2(`package a.b; message Item { optional int32 id = 1; }
      message M { map<string, Item> item = 1; repeated Item others = 2; }`),
  };
  expect(decodeWith(sources, 'item { key: "k" value { id: 1 } } others { id: 2 }')).toEqual({
    item: { k: { id: 1 } },
    others: [{ id: 2 }],
  });
});

test("a package has no more parts than protoc allows, which bounds the search for a name", () => {
  const setOf = (parts: number) =>
    encode(FileSet, { file: [{ name: "m", package: Array(parts).fill("p").join(".") }] });
  expect(loadDescriptorSet(setOf(101)).names("message")).toEqual([]);
  expect(() => loadDescriptorSet(setOf(102))).toThrow(/at most 101 parts/);
});
