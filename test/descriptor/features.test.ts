import { decode, encode } from "protolink";
import { describe, expect, test } from "vitest";
import { compiled } from "../support/load.js";
import { decodeOutcome, encodeOutcome } from "../support/outcome.js";

const { load, schema, bytesOf } = compiled({
  "two.proto": String.raw`
    syntax = "proto2";
    package two;
    enum Size { LARGE = 3; SMALL = 1; }
    message M {
      optional int32 n = 1;
      repeated int32 list = 2;
      optional Size size = 3;
      optional string text = 4;
      repeated int32 packed_list = 5 [packed = true];
      repeated group LineItem = 6 { required int32 id = 7; }
      map<string, string> labels = 8;
    }
    message Defaults {
      optional int64 min = 1 [default = -9223372036854775808];
      optional uint64 max = 2 [default = 0xFFFFFFFFFFFFFFFF];
      optional float tenth = 3 [default = 0.1];
      optional double low = 4 [default = -inf];
      optional double nan = 5 [default = nan];
      optional double minus_zero = 6 [default = -0.0];
      optional string text = 7 [default = "\ufeff\"\\n\u00e9\n"];
      optional bytes data = 8 [default = "\0001\xff\\\'\"\n?"];
      optional Size size = 9 [default = SMALL];
      optional bool no = 10 [default = false];
      optional string empty = 11 [default = ""];
      optional float largest = 12 [default = 3.4028235e38];
      optional float beyond = 13 [default = 1e39];
      optional int32 none = 14;
    }`,
  "three.proto": `
    syntax = "proto3";
    package three;
    enum Size { ZERO = 0; }
    message M {
      int32 n = 1;
      repeated int32 list = 2;
      Size size = 3;
      string text = 4;
      repeated int32 expanded = 5 [packed = false];
      optional int32 maybe = 6;
      oneof pick_one { int32 first_case = 7; }
      map<string, string> labels = 8;
    }`,
  "plain2023.proto": `
    edition = "2023";
    package plain2023;
    enum Size { ZERO = 0; }
    message M { int32 n = 1; repeated int32 list = 2; Size size = 3; string text = 4; map<string, string> labels = 8; }`,
  "plain2024.proto": `
    edition = "2024";
    package plain2024;
    local enum Size { ZERO = 0; }
    export message M {
      int32 n = 1; repeated int32 list = 2; Size size = 3; string text = 4; map<string, string> labels = 8;
    }`,
  "flipped.proto": `
    edition = "2023";
    package flipped;
    option features = {
      field_presence: IMPLICIT enum_type: CLOSED repeated_field_encoding: EXPANDED
      utf8_validation: NONE message_encoding: DELIMITED
    };
    message M {
      enum Size { ZERO = 0; }
      int32 n = 1;
      repeated int32 list = 2;
      Size size = 3 [features.field_presence = EXPLICIT];
      string text = 4;
      map<string, string> labels = 8;
    }
    message Overrides {
      enum Open { option features.enum_type = OPEN; ZERO = 0; }
      Open open = 1;
      repeated int32 list = 2 [features.repeated_field_encoding = PACKED];
      Overrides group = 3;
      string text = 4 [features.utf8_validation = VERIFY];
      Overrides prefixed = 5 [features.message_encoding = LENGTH_PREFIXED];
      map<int32, M> by_id = 6;
      int32 id = 7 [features.field_presence = LEGACY_REQUIRED];
      oneof choice { int32 zero = 8; }
      extensions 100;
    }
    extend Overrides { int32 extra = 100; }`,
});

const BAD_TEXT = Uint8Array.of(0x22, 1, 0xff);
const BAD_MAP_KEY = Uint8Array.of(0x42, 3, 0x0a, 1, 0xff);

describe.each(["auto", "interpreter"] as const)("engine %s", (engine) => {
  test.each([
    { file: "two", presence: true, packed: false, open: false, verifies: false },
    { file: "three", presence: false, packed: true, open: true, verifies: true },
    { file: "plain2023", presence: true, packed: true, open: true, verifies: true },
    { file: "plain2024", presence: true, packed: true, open: true, verifies: true },
    { file: "flipped", presence: false, packed: false, open: false, verifies: false },
  ])("the features of $file", ({ file, presence, packed, open, verifies }) => {
    const M = schema(`${file}.M`, { engine });
    expect([...encode(M, { n: 0 })]).toEqual(presence ? [8, 0] : []);
    expect(decode(M, new Uint8Array(0)).n).toBe(presence ? undefined : 0);
    expect([...encode(M, { list: [1, 2] })]).toEqual(packed ? [18, 2, 1, 2] : [16, 1, 16, 2]);
    const { size, $unknown } = decode(M, Uint8Array.of(24, 9));
    expect([size, $unknown]).toEqual(open ? [9, undefined] : [undefined, [Uint8Array.of(24, 9)]]);
    for (const bytes of [BAD_TEXT, BAD_MAP_KEY]) {
      expect(decodeOutcome(() => decode(M, bytes)).error?.code).toBe(verifies ? "bad-utf8" : undefined);
    }
  });

  test.each([
    {
      typeName: "two.M",
      text: "packed_list: [1, 2] LineItem { id: 1 } LineItem { id: 0 }",
      value: { list: [], packedList: [1, 2], lineitem: [{ id: 1 }, { id: 0 }], labels: {} },
    },
    {
      typeName: "three.M",
      text: "expanded: [1, 2] maybe: 0 first_case: 0",
      value: {
        n: 0,
        list: [],
        size: 0,
        text: "",
        expanded: [1, 2],
        maybe: 0,
        pickOne: { case: "firstCase", value: 0 },
        labels: {},
      },
    },
    {
      typeName: "flipped.Overrides",
      text: "open: 5 list: [1, 2] group { id: 1 } prefixed { id: 2 } by_id { key: 1 value { n: 3 } } id: 0 zero: 0 [flipped.extra]: 0",
      value: {
        ...{ open: 5, list: [1, 2], text: "", id: 0, choice: { case: "zero", value: 0 }, "[flipped.extra]": 0 },
        group: { open: 0, list: [], text: "", byId: {}, id: 1 },
        prefixed: { open: 0, list: [], text: "", byId: {}, id: 2 },
        byId: { 1: { n: 3, list: [], text: "", labels: {} } },
      },
    },
  ])("a field's own settings come first: $typeName", ({ typeName, text, value }) => {
    const bytes = bytesOf(typeName, text);
    expect(decode(schema(typeName, { engine }), bytes)).toStrictEqual(value);
    expect(encode(schema(typeName, { engine }), value)).toEqual(bytes);
  });

  test("required fields and UTF-8 validation can be turned on for one field", () => {
    const Overrides = schema("flipped.Overrides", { engine });
    const missing = { code: "missing-required", path: "flipped.Overrides.id" };
    expect(encodeOutcome(() => encode(Overrides, {})).error).toMatchObject(missing);
    expect(decodeOutcome(() => decode(Overrides, new Uint8Array(0))).error).toMatchObject(missing);
    expect(decodeOutcome(() => decode(Overrides, BAD_TEXT)).error?.code).toBe("bad-utf8");
  });
});

test("defaults are exact, and stay out of messages", () => {
  const Defaults = schema("two.Defaults");
  expect(Defaults.defaults).toStrictEqual({
    min: -(2n ** 63n),
    max: 2n ** 64n - 1n,
    tenth: Math.fround(0.1),
    low: -Infinity,
    nan: Number.NaN,
    minusZero: -0,
    text: '\ufeff"\\né\n',
    data: Uint8Array.of(0, 49, 255, 92, 39, 34, 10, 63),
    size: 1,
    no: false,
    empty: "",
    largest: Math.fround(3.4028235e38),
    beyond: Infinity,
  });
  expect(decode(Defaults, new Uint8Array(0))).toStrictEqual({});
  expect(schema("two.Defaults", { int64: "string" }).defaults.max).toBe("18446744073709551615");
});

test("an enum keeps the order of its declaration", () => {
  expect(Object.entries(load().enum("two.Size"))).toEqual([
    ["LARGE", 3],
    ["SMALL", 1],
  ]);
});
