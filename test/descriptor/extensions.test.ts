import { deepStrictEqual } from "node:assert";
import { clone, decode, encode, equals } from "protolink";
import { describe, expect, test } from "vitest";
import { compiled } from "../support/load.js";
import { decodeOutcome } from "../support/outcome.js";

const base = `
  syntax = "proto2";
  package ext;
  message Base { optional int32 id = 1; extensions 2 to 99; optional int32 last = 100; }
  message Set { option message_set_wire_format = true; extensions 4 to max; }`;
const bare = compiled({ "base.proto": base });
const { load, schema, bytesOf } = compiled({
  "base.proto": base,
  "more.proto": `
    syntax = "proto2";
    package ext;
    import "base.proto";
    extend Base { optional string note = 2 [default = "none"]; repeated sint64 marks = 3 [packed = true]; }
    message Item {
      required int32 n = 1;
      optional Set inner = 2;
      extend Base { optional Item item = 4; optional group Extra = 5 { optional bool on = 1; } }
      extend Set { optional Item in_set = 2000000000; optional Item small = 4; }
    }`,
});

describe.each(["auto", "interpreter"] as const)("engine %s", (engine) => {
  test("extensions are fields, in number order among the others", () => {
    const bytes = bytesOf(
      "ext.Base",
      'id: 1 last: 2 [ext.note]: "a" [ext.marks]: [-1, 1] [ext.Item.item] { n: 3 } [ext.Item.extra] { on: true }',
    );
    const value = {
      id: 1,
      last: 2,
      "[ext.note]": "a",
      "[ext.marks]": [-1n, 1n],
      "[ext.Item.item]": { n: 3 },
      "[ext.Item.extra]": { on: true },
    };
    const Base = schema("ext.Base", { engine });
    expect(decode(Base, bytes)).toStrictEqual(value);
    expect(encode(Base, value)).toEqual(bytes);
    expect(decode(Base, new Uint8Array(0))).toStrictEqual({});
    expect(Base.defaults).toEqual({ "[ext.note]": "none" });
  });

  test("an extension is got, set and cleared", () => {
    const registry = load({ engine });
    const marks = registry.extension("ext.marks");
    const value = {};
    expect(marks.get(value)).toBeUndefined();
    marks.set(value, [5n]);
    expect(marks.get(value)).toEqual([5n]);
    expect(encode(registry.message("ext.Base"), value)).toEqual(bytesOf("ext.Base", "[ext.marks]: 5"));
    marks.set(value, undefined);
    expect(value).toStrictEqual({});
  });
});

describe("a message set", () => {
  const MessageSet = schema("ext.Set");
  const bytes = bytesOf(
    "ext.Set",
    "[ext.Item.small] { n: 1 inner { [ext.Item.small] { n: 2 } } } [ext.Item.in_set] { n: 3 }",
  );
  const value = {
    "[ext.Item.small]": { n: 1, inner: { "[ext.Item.small]": { n: 2 } } },
    "[ext.Item.in_set]": { n: 3 },
  };

  test("has protoc's bytes", () => {
    expect(decode(MessageSet, bytes)).toStrictEqual(value);
    expect(encode(MessageSet, value)).toEqual(bytes);
    expect(equals(MessageSet, clone(MessageSet, value), value)).toBe(true);
  });

  test("passes through a registry that lacks its extensions", () => {
    const Bare = bare.schema("ext.Set");
    expect(encode(Bare, decode(Bare, bytes))).toEqual(bytes);
  });

  test("may have the type id after the payload", () => {
    expect(decode(MessageSet, Uint8Array.of(11, 26, 2, 8, 7, 16, 4, 12))).toStrictEqual({
      "[ext.Item.small]": { n: 7 },
    });
  });

  test("reports a missing required field of an item", () => {
    expect(decodeOutcome(() => decode(MessageSet, Uint8Array.of(11, 16, 4, 26, 0, 12))).error).toMatchObject({
      code: "missing-required",
      path: "ext.Set.[ext.Item.small].n",
    });
  });

  test("that is truncated or has one byte changed gives a DecodeError, or a message that can be written", () => {
    for (let at = 0; at < bytes.length; at++) {
      const changes = Array.from({ length: 256 }, (_, byte) => bytes.with(at, byte));
      for (const input of [bytes.subarray(0, at), ...changes]) {
        const { value } = decodeOutcome(() => decode(MessageSet, input));
        if (value !== undefined) deepStrictEqual(decode(MessageSet, encode(MessageSet, value)), value);
      }
    }
  });
});
