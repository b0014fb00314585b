import { clone, decode, encode, equals, field, merge, validate } from "protolink";
import { expect, test } from "vitest";
import { decodeError, encodeError, expectBytes, fromHex, onBothEngines } from "../support/bytes.js";

onBothEngines("a hand-written schema", (message) => {
  const Point = message("Point", { x: field.int32(1) });
  const Pin = {
    typeName: "Pin",
    newMessage: () => ({}),
    writeTo(output, pin) {
      if (pin.name !== undefined) output.writeString(1, pin.name);
      if (pin.at !== undefined) output.writeMessage(2, Point, pin.at);
    },
    mergeFrom(input, pin) {
      for (let number = input.readFieldNumber(); number !== 0; number = input.readFieldNumber()) {
        if (number === 1) pin.name = input.readString();
        else if (number === 2) pin.at = input.readMessage(Point, pin.at);
      }
    },
    isInitialized: (pin) => pin.name !== undefined,
  };
  const Board = message("Board", {
    pins: field.message(1, () => Pin).repeated(),
    group: field.group(2, () => Pin),
    last: field.int32(3),
  });
  const pin = { name: "a", at: { x: 1 } };

  test("nests a built one, and nests in one", () => {
    const board = { pins: [pin], group: pin, last: 1 };
    const hex = "0a07 0a016112020801 13 0a016112020801 14 1801";
    expectBytes(encode(Board, board), hex);
    expect(decode(Board, fromHex(hex))).toEqual(board);
    expect(decode(Pin, fromHex("1805 0a0161 12020801"))).toEqual(pin);
  });

  test("that stops reading early leaves its parent in step", () => {
    const Lazy = { ...Pin, mergeFrom: (input) => void input.readFieldNumber(), isInitialized: undefined };
    const M = message("M", { m: field.message(1, () => Lazy), g: field.group(2, () => Lazy), last: field.int32(3) });
    expect(decode(M, fromHex("0a0418051806 1318051806 14 1801"))).toEqual({ m: {}, g: {}, last: 1 });
  });

  test("that leaves a token open is an error", () => {
    const M = message("M", { m: field.message(1, () => ({ ...Pin, writeTo: (output) => output.start(1) })) });
    expect(encodeError(() => encode(M, { m: pin }))).toMatchObject({ code: "unbalanced", path: "M.m" });
  });

  test("is asked whether its message is whole", () => {
    const fault = { code: "missing-required", path: "Board.pins[0]" };
    expect(encodeError(() => encode(Board, { pins: [{}] }))).toMatchObject(fault);
    expect(decodeError(() => decode(Board, fromHex("0a00")))).toMatchObject(fault);
    expect(validate(Board, { pins: [{}] })).toMatchObject([fault]);
  });

  test("works with the operations", () => {
    const copy = clone(Board, { pins: [pin] });
    expect(copy.pins).toEqual([pin]);
    expect(copy.pins[0].at).not.toBe(pin.at);
    expect([equals(Board, copy, { pins: [pin] }), equals(Pin, pin, { name: "a" })]).toEqual([true, false]);
    expect(merge(Pin, { name: "b" }, { at: { x: 2 } })).toEqual({ name: "b", at: { x: 2 } });
    expect(validate(Board, { group: { name: 1 } })).toMatchObject([{ code: "wrong-type", path: "Board.group" }]);
  });
});
