import { Input } from "protolink";
import { expect, test } from "vitest";
import { decodeError, fromHex } from "../support/bytes.js";

function skim(hex: string, options?) {
  const input = new Input(fromHex(hex), options);
  const fields = [];
  for (let number = input.readFieldNumber(); number !== 0; number = input.readFieldNumber()) {
    fields.push([number, input.wireType]);
  }
  return fields;
}

test("a value that is left unread is skipped, whatever its wire type", () => {
  const fields = skim("089601 110000000000000000 1a0161 23 0b0c 24 2d00000000");
  expect(fields.join(" ")).toBe("1,0 2,1 3,2 4,3 5,5");
});

test("readRepeated takes packed and unpacked values alike", () => {
  const input = new Input(fromHex("0801 0a03028e02 0a00 0804"));
  const list = [];
  while (input.readFieldNumber() !== 0) input.readRepeated(list, () => input.readInt32());
  expect(list).toEqual([1, 2, 270, 4]);
});

test("a read must suit the wire type, and takes its value once", () => {
  const input = new Input(fromHex("0801"));
  expect(decodeError(() => input.readInt32()).code).toBe("wrong-type");
  input.readFieldNumber();
  expect(decodeError(() => input.readString())).toMatchObject({ code: "wrong-type", offset: 1 });
  expect(input.readInt32()).toBe(1);
  expect(decodeError(() => input.readInt32()).code).toBe("wrong-type");
});

test.each([
  ["0880", "truncated", 1],
  ["0d0000", "truncated", 1],
  ["0a0561", "truncated", 2],
  ["0affffffff0f", "truncated", 6],
  ["0a8080808010", "truncated", 6],
  ["0b0801", "truncated", 3],
  ["08ffffffffffffffffffff01", "bad-varint", 1],
  ["080100", "bad-tag", 2],
  ["0e", "bad-tag", 0],
  ["0f", "bad-tag", 0],
  ["8880808010", "bad-tag", 0],
  ["0b14", "bad-group", 1],
])("%s is %s at byte %i", (hex, code, offset) => {
  expect(decodeError(() => skim(hex))).toMatchObject({ code, offset });
});

test("an end-group tag with no group open does not pass for the end of the input", () => {
  expect(decodeError(() => skim("0801 0c 1002"))).toMatchObject({ code: "bad-group", offset: 2 });
});

test("skipped groups count towards maxDepth", () => {
  expect(skim("0b0b0c0c", { maxDepth: 2 })).toEqual([[1, 3]]);
  expect(decodeError(() => skim("0b".repeat(100_000))).code).toBe("too-deep");
});

test.each([Number.NaN, -1, 1.5, "5"])("maxDepth cannot be %s", (maxDepth) => {
  expect(() => skim("", { maxDepth })).toThrow(RangeError);
});
