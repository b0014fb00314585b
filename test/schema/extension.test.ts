import { create, decode, encode, extension, field } from "protolink";
import { expect, test } from "vitest";
import { encodeError, expectBytes, fromHex, onBothEngines, schemaError } from "../support/bytes.js";

onBothEngines("an extension", (message) => {
  const M = message("M", { a: field.int32(1), "[p.known]": field.int32(2).repeated() }, { reserved: [9, "level"] });
  const level = extension(M, "p.level", field.int32(3));

  test("among the fields has a key only once it is set", () => {
    const known = extension(M, "p.known", field.int32(2).repeated());
    const value = create(M);
    expect(value).toStrictEqual({ a: 0 });
    known.set(value, [1, 2]);
    expect(value).toStrictEqual({ a: 0, "[p.known]": [1, 2] });
    expectBytes(encode(M, value), "12020102");
    expect(known.get(decode(M, fromHex("1007")))).toEqual([7]);
  });

  test("defined elsewhere lives among the unknown fields, and leaves the others be", () => {
    const value = decode(M, fromHex("1805 2001 1806"));
    expect(level.get(value)).toBe(6);
    level.set(value, 0);
    expectBytes(encode(M, value), "2001 1800");
    expect(encodeError(() => level.set(value, "1")).path).toBe("M.[p.level]");
    expect(level.get(value)).toBe(0);
    level.set(value, undefined);
    expectBytes(encode(M, value), "2001");
    expect(level.get(value)).toBeUndefined();
  });

  test("blames the caller, by path, for a wrong message or a value that its form cannot hold", () => {
    const big = field.int64(1).as("number");
    const known = extension(message("N", { "[p.big]": big }), "p.big", big);
    expect(encodeError(() => known.set({}, 2n ** 60n))).toMatchObject({ code: "out-of-range", path: "N.[p.big]" });
    expect(encodeError(() => level.get({ $unknown: [fromHex("18")] })).path).toBe("M.$unknown[0]");
    expect(encodeError(() => level.get(undefined)).path).toBe("M");
    expect(encodeError(() => level.set(null, 1)).path).toBe("M");
  });

  test.each([
    ["also used", field.int32(1)],
    ["number 9 is reserved", field.int32(9)],
    ["optional or repeated", field.int32(4).required()],
    ["optional or repeated", field.map(4, "bool", "bool")],
    ["optional or repeated", field.oneof({ b: field.int32(4) })],
    ["cannot be held as a Set", field.int32(4).repeated().asSet()],
  ])("is refused: %s", (reason, definition) => {
    expect(schemaError(() => extension(M, "p.bad", definition)).message).toContain(reason);
  });
});
