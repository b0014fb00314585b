// Each input is of a size at which quadratic work would outlast the test's timeout.
import { decode, encode, lazy } from "protolink";
import { fromJsonString } from "protolink/json";
import { parseProto } from "protolink/proto";
import { graph, protostuff } from "protolink/protostuff";
import { fromText } from "protolink/text";
import { describe, expect, test } from "vitest";
import { decodeError } from "../support/bytes.js";
import { load, repeatHex } from "./schemas.js";

const PARTS = 200_000;
const KEYS = 100_000;
const ESCAPES = 400_000;

const M = load().message("M");
const keys = Array.from({ length: KEYS }, (_, index) => `k${index}`);
const counts = Object.fromEntries(keys.map((key) => [key, 1]));
const sizeOfMap = (message) => Object.keys(message.counts).length;

describe.each(["auto", "interpreter"])("on the %s engine", (engine) => {
  const M = load({ engine }).message("M");

  test("many merges into one field", () => {
    const { numbers, $unknown } = decode(M, repeatHex("0a051a01017801", PARTS)).m;
    expect([numbers.length, $unknown.length]).toEqual([PARTS, PARTS]);
    for (const format of [protostuff, graph]) {
      expect(format.decode(M, repeatHex("0b18010c", PARTS)).m.numbers.length).toBe(PARTS);
    }
  });

  test("many map keys", () => {
    expect(sizeOfMap(decode(M, encode(M, { counts }, { deterministic: true })))).toBe(KEYS);
  });
});

test("many merges into a typed array, or into a lazy field", () => {
  const bytes = repeatHex("0a0c1a0a01010101010101010101", PARTS);
  expect(decode(load({ typedArrays: true }).message("M"), bytes).m.numbers.length).toBe(10 * PARTS);
  expect(decode(lazy(M, ["m"]), bytes).m.length).toBe(12 * PARTS);
});

test("many keys in JSON and text, known or not", () => {
  const object = JSON.stringify(counts);
  const ignoring = { ignoreUnknownFields: true };
  expect(sizeOfMap(fromJsonString(M, `{"counts":${object},${object.slice(1)}`, ignoring))).toBe(KEYS);
  expect(sizeOfMap(fromText(M, keys.map((key) => `counts{key:"${key}"} ${key}:1 `).join(""), ignoring))).toBe(KEYS);
});

test("a repeated field that text names many times", () => {
  expect(fromText(M, "numbers:1 ".repeat(PARTS)).numbers.length).toBe(PARTS);
});

test.each([String.raw`\\`, String.raw`\"`, String.raw`\u00e9`])("a long string of the escape %s", (sequence) => {
  const literal = `"${sequence.repeat(ESCAPES)}"`;
  expect(fromJsonString(M, `{"text":${literal}}`).text.length).toBe(ESCAPES);
  expect(decodeError(() => fromJsonString(M, `{"text":${literal.slice(0, -1)}`)).code).toBe("truncated");
  expect(fromText(M, `text:${literal}`).text.length).toBe(ESCAPES);
  const registry = parseProto(`message D { optional string s = 1 [default = ${literal}]; }`);
  expect(registry.message("D").defaults.s.length).toBe(ESCAPES);
});
