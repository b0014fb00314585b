import { fromBinary, toJson } from "@bufbuild/protobuf";
import { ValueSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { decode, encode } from "protolink";
import * as wkt from "protolink/wkt";
import { expect, test } from "vitest";
import { encodeError } from "../support/bytes.js";
import { shop } from "./shop.js";

test("protobuf-es and a loaded schema read the same JSON from a Value", () => {
  const Loaded = shop.schema("google.protobuf.Value", { keepCase: true });
  const values = fc.jsonValue({ maxDepth: 4 }).filter((json) => !JSON.stringify(json).includes("__proto__"));
  const property = fc.property(values, (json) => {
    const bytes = encode(wkt.Value, wkt.valueFromJson(json));
    expect(toJson(ValueSchema, fromBinary(ValueSchema, bytes))).toEqual(json);
    expect(wkt.valueToJson(decode(Loaded, bytes))).toEqual(json);
  });
  fc.assert(property, { seed: 1 });
});

test("objects and arrays come back whole", () => {
  const text = '{"__proto__":{"a":[null,1]},"fields":{}}';
  expect(JSON.stringify(wkt.structToJson(wkt.structFromJson(JSON.parse(text))))).toBe(text);
  expect(wkt.listValueToJson(wkt.listValueFromJson([1, "a", [true]]))).toEqual([1, "a", [true]]);
});

test("whatever encode takes converts", () => {
  expect(wkt.structToJson({ fields: new Map([["a", { kind: { case: "listValue", value: {} } }]]) })).toEqual({ a: [] });
});

test("what has no counterpart is an error", () => {
  for (const value of [Number.NaN, 1n, new Date(0), new Map(), undefined]) {
    expect(encodeError(() => wkt.structFromJson({ a: [value] })).path).toBe('google.protobuf.Struct["a"][0]');
  }
  expect(encodeError(() => wkt.valueToJson({})).reason).toMatch(/no kind/);
  expect(encodeError(() => wkt.structToJson({ k: "v" })).code).toBe("wrong-type");
  const cycle = [];
  cycle.push(cycle);
  expect(encodeError(() => wkt.listValueFromJson(cycle)).code).toBe("too-deep");
});
