import { decode, encode, field, message, type Schema } from "protolink";
import { fromText, text, toText } from "protolink/text";
import { describe, expect, test } from "vitest";
import { parseRange } from "../../../src/formats/text/parser.js";
import { decodeError, encodeError, expectBytes, fromHex, toHex } from "../../support/bytes.js";
import { compiled } from "../../support/load.js";
import { encodeOutcome } from "../../support/outcome.js";

const { load, schema, bytesOf } = compiled({
  "t.proto": `syntax = "proto2"; package t;
    import "google/protobuf/any.proto"; import "google/protobuf/struct.proto"; import "google/protobuf/timestamp.proto";
    enum E { ZERO = 0; ONE = 1; }
    message M {
      optional int32 i = 1; optional uint64 big_one = 2; optional float f = 3; optional double d = 4;
      optional bool b = 5; optional string s = 6; optional bytes y = 7; optional E e = 8; optional M m = 9;
      repeated sint32 r = 10; repeated M ms = 11; map<string, M> by = 12; map<int64, int64> n = 13;
      oneof k { int32 ka = 14; string kb = 15; }
      optional group Part = 16 { optional int32 x = 1; }
      optional google.protobuf.Any any = 17; optional google.protobuf.Timestamp t = 18;
      optional google.protobuf.Value v = 19; optional R req = 20; map<int32, R> reqs = 21;
      extensions 100 to 199;
    }
    message R { required int32 a = 1; optional int32 b = 2; }
    extend M { optional M more = 100; repeated int32 tags = 101; }
    message Set { option message_set_wire_format = true; extensions 4 to max; }
    message Item { extend Set { optional Item item = 1000; } optional int32 x = 1; }`,
});
const registry = load();
const M = schema("t.M");
const utf8 = (source: string) => new TextEncoder().encode(source);

describe("reading", () => {
  test("every spelling gives protoc's bytes", () => {
    const source = String.raw`# comment
      i: - 0x10, big_one: 01777777777777777777777; f: 1e39 d: -.5E1f b: t e: 1
      s: "a\u00e9" 'é\U0001F600' # between
         "\303" "\251" y: '\0\x1\xfF\a\b\f\n\r\t\v\?\\\'\"\1234'
      m < d: -Infinity f: -0 b: 0x0 > r: [] r: [1, -2] r: 3 ms [{}, <i: 1>] ms: { e: ONE }
      by { value { i: 1 } key: "__proto__" } by: [{ key: "z" }] n {} n { key: -1 value: 2 }
      kb: "" Part { x: 1 } any { [type.googleapis.com/t.R] { a: 1 } } [ t.more ] { [t.tags]: [1, 2] }`;
    expectBytes(encode(M, fromText(M, source, { registry }), { deterministic: true }), toHex(bytesOf("t.M", source)));
  });

  test.for([
    ["i: 2147483648", "out-of-range", ".i", 4],
    ["big_one: -0", "out-of-range", ".bigOne", 10],
    [`big_one: ${"9".repeat(100)}`, "out-of-range", ".bigOne", 10],
    ["i: 1.0", "wrong-type", ".i", 4],
    ["i: 08", "syntax", ".i", 4],
    ["i: 1b: t", "syntax", ".i", 4],
    ["i 1", "syntax", ".i", 3],
    ["i: [1]", "wrong-type", ".i", 4],
    ["i: 1 i: 1", "duplicate-field", ".i", 6],
    ["ka: 1 kb: ''", "duplicate-field", ".kb", 7],
    ["i: 1,,", "syntax", "", 6],
    ["d: 0x1", "wrong-type", ".d", 4],
    ["b: 2", "wrong-type", ".b", 4],
    ["e: 2", "out-of-range", ".e", 4],
    ["e: toString", "out-of-range", ".e", 4],
    ["s: 'a\nb'", "syntax", ".s", 4],
    ["s: 'a\\q'", "syntax", ".s", 6],
    ["s: '\\ud83d'", "syntax", ".s", 5],
    ["s: '\ud83d'", "syntax", ".s", 5],
    ["y: '\\400'", "syntax", ".y", 5],
    ["r: [1,]", "wrong-type", ".r[1]", 7],
    ["m { i: 1 >", "syntax", ".m", 10],
    ["ms {} ms { m {", "truncated", ".ms[1].m", 15],
    ["by { key: 'k' value { z: 1 } }", "unknown-field", '.by["k"]', 23],
    ["req { }", "missing-required", ".req.a", 7],
    ["reqs { key: 1 }", "missing-required", '.reqs["1"].a', 15],
    ["any { [a/t.R] {} }", "missing-required", ".any.value.a", 16],
    ["any { [a/t.Z] {} }", "unknown-type", ".any", 7],
    ["any { value: '' [a/t.M] {} }", "duplicate-field", ".any", 17],
    ["[t.Item.item] {}", "unknown-field", "", 1],
  ] as const)("%j is refused", ([source, code, path, column]) => {
    const error = decodeError(() => fromText(M, source, { registry }));
    expect(error).toMatchObject({ code, path: `t.M${path}`, line: 1, column });
  });

  test("an error shows the line, and suggests a name", () => {
    expect(decodeError(() => fromText(M, "m {\n  bigOne: 1\n}")).message).toBe(
      't.M.m at line 2, column 3: unknown-field: t.M has no field "bigOne" (did you mean big_one?)\n  bigOne: 1\n  ^',
    );
  });

  test("a string must be UTF-8 where the schema says so", () => {
    expect(decodeError(() => fromText(message("S", { s: field.string(1) }), "s: '\\xff'")).code).toBe("bad-utf8");
    expect(fromText(M, "s: '\\xff'").s).toBe("\ufffd");
  });

  test("reserved names are skipped, and unknown ones on request, if well formed", () => {
    const S = message("S", { a: field.int32(1) }, { reserved: ["old", 2] });
    expect(fromText(S, "old: -inf old: ['a' 'b', 1] old { x <> [a/b.C] {} } a: 1")).toEqual({ a: 1 });
    expect(fromText(S, "z: 1 [x.y] {} 7: 0x01 a: 1", { ignoreUnknownFields: true })).toEqual({ a: 1 });
    expect(decodeError(() => fromText(S, "old 1")).code).toBe("syntax");
  });

  test("a range of a larger text has its errors placed in that text", () => {
    const source = "// }\noption (m) = { i: /* one */ 1 // }\n b: 7 };";
    const range = { text: source, start: source.indexOf("{") + 1, protoComments: true };
    expect(parseRange(M, { ...range, end: source.indexOf(" b:") }, M.newMessage()).i).toBe(1);
    const error = decodeError(() => parseRange(M, { ...range, end: source.length - 2 }, M.newMessage()));
    expect(error).toMatchObject({ path: "t.M.b", line: 3, column: 5 });
  });
});

describe("printing", () => {
  test("a float has its shortest form", () => {
    const F = message("F", { f: field.float(1) });
    expect(toText(F, decode(F, fromHex("0dcdcccc3d")))).toBe("f: 0.1\n");
    const printed = [1e6, 1234567, 1e-5, -0].map((f) => toText(F, { f }, { singleLine: true }));
    expect(printed).toEqual(["f: 1e+06", "f: 1234567", "f: 1e-05", "f: -0"]);
  });

  test("indent and enumNumbers work as they do for JSON", () => {
    const value = { m: { m: { e: 1 } } };
    expect(toText(M, value, { indent: "\t" })).toBe("m {\n\tm {\n\t\te: ONE\n\t}\n}\n");
    expect(toText(M, value, { indent: 1, enumNumbers: true })).toBe("m {\n m {\n  e: 1\n }\n}\n");
    expect(toText(M, value, { indent: 4, singleLine: true })).toBe("m { m { e: ONE } }");
    expect(() => toText(M, value, { indent: "#" })).toThrow(RangeError);
  });

  test.for([
    null,
    { i: 1.5 },
    { bigOne: -1 },
    { f: 1e39 },
    { e: "ONE" },
    { e: 2 },
    { r: [1, null] },
    { ms: [{}, { s: 1 }] },
    { by: { k: null } },
    { n: { "01": 1 } },
    { k: { case: "z" } },
    { k: { case: "ka" } },
    { req: {} },
    { any: { typeUrl: "a/t.M", value: "x" } },
    { v: { k: 1 } },
    { $unknown: [fromHex("08")] },
  ])("%o is refused as by encode", (init) => {
    const { error } = encodeOutcome(() => encode(M, init));
    expect(error).toBeDefined();
    expect(encodeOutcome(() => toText(M, init, { registry }))).toEqual({ error });
  });

  test("what encode takes is printed as what it writes", () => {
    const init = {
      bigOne: 5,
      y: new ArrayBuffer(1),
      r: Int32Array.of(1),
      n: new Map([[2n, 3]]),
      t: new Date(1),
      m: null,
    };
    expect(toText(M, init)).toBe(toText(M, decode(M, encode(M, init))));
  });

  test("an Any is expanded only if that can be read back", () => {
    const print = (typeUrl: string, hex: string) =>
      toText(M, { any: { typeUrl, value: fromHex(hex) } }, { registry, singleLine: true });
    expect(print("a.b/c/t.R", "0801")).toBe("any { [a.b/c/t.R] { a: 1 } }");
    expect(print("a/t.R", "08")).toBe(String.raw`any { type_url: "a/t.R" value: "\010" }`);
    expect(print("a/t.R", "")).toBe('any { type_url: "a/t.R" }');
    expect(print("] x [/t.M", "")).toBe('any { type_url: "] x [/t.M" }');
  });
});

test("every mapping holds both ways", () => {
  const mapping = { int64: "string", timestamp: "date", struct: "json", typedArrays: true, keepCase: true } as const;
  const Mapped = schema("t.M", mapping);
  const source = "big_one: 7 r: 1 r: 2 n { key: 1 value: 2 } t { seconds: 1 } v { null_value: NULL_VALUE }";
  const read = fromText(Mapped, source);
  expect(read).toMatchObject({ big_one: "7", r: Int32Array.of(1, 2), n: { 1: "2" }, t: new Date(1000), v: null });
  expect(toText(Mapped, read, { singleLine: true })).toBe(source);
  expect(decodeError(() => fromText(Mapped, "t { nanos: 1 }"))).toMatchObject({ path: "t.M.t", column: 3 });
});

test("extensions go to and from $unknown through the registry", () => {
  const Bare = message("t.M", { i: field.int32(1), z: field.int32(200) });
  const options = { registry, singleLine: true };
  const source = "i: 1 [t.more] { i: 2 } [t.tags]: 3 [t.tags]: 4";
  expectBytes(encode(Bare, fromText(Bare, source, options)), toHex(bytesOf("t.M", source)));
  expect(toText(Bare, { ...decode(Bare, bytesOf("t.M", source)), z: 5 }, options)).toBe(`${source} z: 5`);
});

test("an item of a message set goes by its type's name", () => {
  const MessageSet = schema("t.Set");
  const set = decode(MessageSet, bytesOf("t.Set", "[t.Item] { x: 1 }"));
  expect(toText(MessageSet, set, { singleLine: true })).toBe("[t.Item] { x: 1 }");
  for (const name of ["t.Item", "t.Item.item"]) expect(fromText(MessageSet, `[${name}] { x: 1 }`)).toEqual(set);
});

test.for([
  ["m { m { m { } } }"],
  ['by { key: "" value { by { key: "" value { m { } } } } }'],
  ["any { [a/t.M] { m { } } }"],
  ["m { any { [a/t.M] { } } }"],
  ["[t.more] { m { m { } } }"],
])("%s is three levels, both ways", ([source]) => {
  const read = fromText(M, source, { registry, maxDepth: 3 });
  expect(toText(M, read, { registry, maxDepth: 3, singleLine: true })).toBe(source);
  expect(decodeError(() => fromText(M, source, { registry, maxDepth: 2 })).code).toBe("too-deep");
  expect(encodeError(() => toText(M, read, { registry, maxDepth: 2 })).code).toBe("too-deep");
});

test("the nesting limit holds in skipped values and unknown groups", () => {
  expect(decodeError(() => fromText(M, "z {".repeat(1e5), { ignoreUnknownFields: true })).code).toBe("too-deep");
  const groups = { $unknown: [fromHex("0b0b0b0c0c0c")] };
  expect(encodeError(() => toText(M, groups, { printUnknownFields: true, maxDepth: 2 })).code).toBe("too-deep");
});

test("a schema without fields is unsupported", () => {
  const Opaque: Schema<object> = { typeName: "Opaque", newMessage: () => ({}), writeTo() {}, mergeFrom() {} };
  expect(encodeError(() => toText(Opaque, {}))).toMatchObject({ code: "unsupported", path: "Opaque" });
  expect(decodeError(() => fromText(Opaque, ""))).toMatchObject({ code: "unsupported", path: "Opaque" });
});

describe("the format", () => {
  const S = message("S", { a: field.int32(1), b: field.int32(2).required(), r: field.int32(3).repeated() });

  test("reads text however it was saved", () => {
    const saved = [utf8("\ufeff# c\r\nb: 1\r\n"), utf8("# c\rb: 1\r"), Buffer.from("\ufeffb: 1", "utf16le")];
    for (const bytes of [...saved, text.encode(S, { b: 1 })]) expect(text.decode(S, bytes).b).toBe(1);
    expect(decodeError(() => text.decode(S, fromHex("23ff")))).toMatchObject({ code: "bad-utf8", path: "S" });
  });

  test("merges, zeros too, and leaves the message alone on an error", () => {
    const into = { a: 1, b: 2, r: [3] };
    expect(decodeError(() => text.mergeFrom(S, utf8("a: 5 r: 4 z: 1"), into)).code).toBe("unknown-field");
    expect(text.mergeFrom(S, utf8("r: 4"), into)).toEqual({ a: 1, b: 2, r: [3, 4] });
    expect(text.mergeFrom(S, utf8("a: 0"), into)).toEqual({ a: 0, b: 2, r: [3, 4] });
  });
});
