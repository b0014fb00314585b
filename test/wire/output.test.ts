import { Input, Output } from "protolink";
import { describe, expect, test } from "vitest";
import { encodeError, expectBytes, fromHex } from "../support/bytes.js";

describe("scalars", () => {
  test.each([
    ["Int32", 150, "08 9601"],
    ["Int32", -(2 ** 31), "08 80808080f8ffffffff01"],
    ["Uint32", 2 ** 32 - 1, "08 ffffffff0f"],
    ["Sint32", -(2 ** 31), "08 ffffffff0f"],
    ["Int64", -(2n ** 63n), "08 80808080808080808001"],
    ["Uint64", 2n ** 64n - 1n, "08 ffffffffffffffffff01"],
    ["Sint64", 2n ** 63n - 1n, "08 feffffffffffffffff01"],
    ["Sint64", -1n, "08 01"],
    ["Bool", false, "08 00"],
    ["Enum", -1, "08 ffffffffffffffffff01"],
    ["Fixed32", 2 ** 32 - 2, "0d feffffff"],
    ["Sfixed32", -2, "0d feffffff"],
    ["Float", -0, "0d 00000080"],
    ["Fixed64", 2n ** 63n + 1n, "09 0100000000000080"],
    ["Sfixed64", -2n, "09 feffffffffffffff"],
    ["Double", 1.5, "09 000000000000f83f"],
    ["String", "\ufeffé😀", "0a09 efbbbf c3a9 f09f9880"],
    ["Bytes", Uint8Array.of(0, 255), "0a02 00ff"],
  ])("%s %s is %s", (type, value, hex) => {
    const output = new Output();
    output[`write${type}`](1, value);
    expectBytes(output.finish(), hex);
    const input = new Input(fromHex(hex));
    expect([input.readFieldNumber(), input[`read${type}`](), input.readFieldNumber()]).toEqual([1, value, 0]);
  });

  test.each([0, -1, 1.5, 2 ** 29, Number.NaN, "1"])("%s is not a field number", (number) => {
    expect(encodeError(() => new Output().writeBool(number, true)).code).toBe("out-of-range");
  });

  test("a refused value writes nothing, and the output goes on", () => {
    const output = new Output();
    output.writeInt32(1, 1);
    for (const method of ["writeInt32", "writeFixed64", "writeString", "writeBytes"]) {
      expect(encodeError(() => output[method](2, {})).code).toBe("wrong-type");
    }
    output.writeBool(2 ** 29 - 1, true);
    expect(output.size).toBe(8);
    expectBytes(output.finish(), "0801 f8ffffff0f01");
    expectBytes(output.finish(), "");
  });
});

describe("tokens", () => {
  test("frame messages, groups and packed runs", () => {
    const output = new Output();
    const outer = output.start(1);
    const group = output.startGroup(2);
    const run = output.startPacked(3);
    for (const value of [3, 270]) output.writeInt32(3, value);
    for (const token of [run, group, outer]) output.end(token);
    expectBytes(output.finish(), "0a07 13 1a03038e02 14");
  });

  test.each([
    [127, "7f"],
    [128, "8001"],
    [4097, "8120"],
    [16383, "ff7f"],
    [16384, "808001"],
    [70000, "f0a204"],
  ])("a body of %i bytes has the prefix %s", (length, prefix) => {
    const output = new Output();
    const run = output.startPacked(1);
    for (let i = 0; i < length; i++) output.writeBool(1, true);
    output.end(run);
    output.writeInt32(2, 7);
    expectBytes(output.finish(), `0a${prefix} ${"01".repeat(length)} 1007`);
  });

  test("closing out of order, twice or on another output is refused and harms nothing", () => {
    const output = new Output();
    const [outer, inner] = [output.start(1), output.start(1)];
    for (const wrong of [outer, new Output().start(1), { fieldNumber: 1 }, undefined]) {
      expect(encodeError(() => output.end(wrong)).code).toBe("unbalanced");
    }
    output.end(inner);
    expect(encodeError(() => output.end(inner)).code).toBe("unbalanced");
    output.end(outer);
    expectBytes(output.finish(), "0a020a00");
  });

  test.each(["start", "startGroup", "startPacked"])("a token of %s that is never closed is an error", (start) => {
    const output = new Output();
    for (const finish of ["finish", "takeSegments"]) {
      const stale = output[start](1);
      expect(encodeError(() => output[finish]()).code).toBe("unbalanced");
      expect(encodeError(() => output.end(stale)).code).toBe("unbalanced");
    }
    output.writeInt32(1, 1);
    expectBytes(output.finish(), "0801");
  });

  test("a packed run takes only numbers of its own field", () => {
    const output = new Output();
    output.startPacked(1);
    for (const write of [() => output.writeInt32(2, 1), () => output.writeString(1, "a"), () => output.start(1)]) {
      expect(encodeError(write).code).toBe("unbalanced");
    }
  });

  test("count towards maxDepth", () => {
    const output = new Output({ maxDepth: 1 });
    output.start(1);
    expect(encodeError(() => output.startGroup(1)).code).toBe("too-deep");
  });
});
