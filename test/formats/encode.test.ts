import { runInNewContext } from "node:vm";
import { decode, encode, encodeInto, enumeration, field, sizeOf, validate } from "protolink";
import { expect, test } from "vitest";
import { encodeError, expectBytes, fromHex, onBothEngines } from "../support/bytes.js";

const E = enumeration("E", { E_ZERO: 0, E_ONE: 1 });

const INT32 = [1700000000000, 2 ** 31, -(2 ** 31) - 1, -0.5, Number.NaN, Infinity, "1", "", 0n, false];
const UINT32 = [-1, 2 ** 32, 0.5, Number.NaN, "0", 1n];
const INT64 = [2 ** 53, -(2 ** 53), 2n ** 63n, -(2n ** 63n) - 1n, 0.5, Number.NaN, "1", "", false];
const UINT64 = [-1, -1n, 2 ** 53, 2n ** 64n, "1"];
// biome-ignore format: a table
const WRONG = {
  int32: INT32, sint32: INT32, sfixed32: INT32, uint32: UINT32, fixed32: UINT32,
  int64: INT64, sint64: INT64, sfixed64: INT64, uint64: UINT64, fixed64: UINT64,
  float: [1e39, -1e39, "1", "", 0n], double: ["1", "", 1n, false], bool: ["false", "", 0, 1],
  string: [42, 0, false, [], new Uint8Array(1)], bytes: ["test", "", 0, [], [1], new Uint16Array(1)],
};

onBothEngines("wrong values", (message) => {
  function expectRefused(schema, value, path) {
    const error = encodeError(() => encode(schema, value));
    expect(error.path).toBe(path);
    expect(error.message).toBe(`${path}: ${error.code}: ${error.reason}`);
    expect(validate(schema, value)).toMatchObject([{ path, code: error.code }]);
  }

  test.each(Object.entries(WRONG))("of %s are refused in every position", (type, values) => {
    const M = message("M", {
      plain: field[type](1),
      optional: field[type](2).optional(),
      list: field[type](3).repeated(),
      unpacked: field[type](4).repeated({ packed: false }),
      map: field.map(5, "string", type),
      k: field.oneof({ member: field[type](6) }),
    });
    const good = M.newMessage().plain;
    for (const value of values) {
      for (const key of ["plain", "optional"]) expectRefused(M, { [key]: value }, `M.${key}`);
    }
    for (const value of [...values, null, undefined]) {
      for (const key of ["list", "unpacked"]) expectRefused(M, { [key]: [good, value] }, `M.${key}[1]`);
      expectRefused(M, { map: { a: good, b: value } }, 'M.map["b"]');
      expectRefused(M, { k: { case: "member", value } }, "M.member");
    }
  });

  const M = message("M", {
    e: field.enum(1, E),
    tags: field.string(2).repeated(),
    child: field.message(3, () => M),
    children: field.message(4, () => M).repeated(),
    byId: field.map(5, "int32", () => M),
    k: field.oneof({ a: field.int32(6), b: field.string(7) }),
  });

  test.each([
    [{ tags: "ab" }, "M.tags"],
    [{ tags: new Set(["a"]) }, "M.tags"],
    [{ tags: Array(1) }, "M.tags[0]"],
    [{ children: [{}, null] }, "M.children[1]"],
    [{ children: [{ child: { tags: ["a", 1] } }] }, "M.children[0].child.tags[1]"],
    [{ byId: { 1: null } }, 'M.byId["1"]'],
    [{ byId: [] }, "M.byId"],
    ...["x", "", "01", "1.5", "-0", "2147483648"].map((key) => [{ byId: { [key]: {} } }, `M.byId["${key}"]`]),
    ...[0, "", [], new Map(), new Date(0), Promise.resolve({})].map((child) => [{ child }, "M.child"]),
    ...[{ case: "z" }, { a: 1 }, "a", 0].map((k) => [{ k }, "M.k"]),
    ...[null, undefined, [], "{}"].map((root) => [root, "M"]),
  ])("%o is refused at %s", (value, path) => expectRefused(M, value, path));

  test("an enum's name is answered with its number", () => {
    expect(encodeError(() => encode(M, { e: "E_ONE" })).message).toMatch(/^M\.e: .*number 1\b/);
    expectRefused(M, { e: "toString" }, "M.e");
  });
});

onBothEngines("encode", (message) => {
  const M = message("M", {
    l: field.int64(3),
    a: field.int32(1),
    s: field.string(2),
    d: field.double(4),
    b: field.bytes(5),
    m: field.message(6, () => M),
    r: field.int32(7).repeated(),
  });

  test.each([
    [{ a: 1 }, "0801"],
    [{ a: -1 }, "08ffffffffffffffffff01"],
    [{ l: 5n }, "1805"],
    [{ l: 5 }, "1805"],
    [{ l: 1, s: "a", a: 1 }, "0801 120161 1801"],
    [{ a: -0, l: -0, s: "", d: 0, b: new ArrayBuffer(0), r: [] }, ""],
    [{ a: null, m: null, r: undefined }, ""],
    [{ d: -0 }, "210000000000000080"],
    [{ m: {} }, "3200"],
    [{ r: Int32Array.of(1, 2) }, "3a020102"],
    [{ b: Buffer.from("abc").subarray(1) }, "2a026263"],
    [{ b: Uint8Array.of(7).buffer }, "2a0107"],
    [runInNewContext("({ b: Uint8Array.of(7), m: {}, r: [1] })"), "2a0107 3200 3a0101"],
    [Object.assign(Object.create(null), { a: 1 }), "0801"],
  ])("%o is %s", (value, hex) => {
    expectBytes(encode(M, value), hex);
    expect(sizeOf(M, value)).toBe(fromHex(hex).length);
  });

  test.each([0, 30, 31, 32, 41, 123, 124, 126, 5000, 16379, 30000])(
    "a lone surrogate after %i units is U+FFFD",
    (n) => {
      const S = message("S", { s: field.string(1) });
      const start = "x".repeat(n);
      for (const lone of ["a😀".slice(0, 2), "a\ude00"]) {
        const bytes = encode(S, { s: start + lone });
        if (n === 0) expectBytes(bytes, "0a0461efbfbd");
        expect(decode(S, bytes).s).toBe(`${start}a\ufffd`);
      }
    },
  );

  test.each([0, 100, 100_000])("a result with %i bytes of text owns its buffer, which can be transferred", (n) => {
    const value = { a: 1, s: "x".repeat(n) };
    const bytes = encode(M, value);
    expect(bytes.buffer.byteLength).toBe(bytes.length);
    const moved = structuredClone(bytes, { transfer: [bytes.buffer] });
    expect(Buffer.compare(encode(M, value), moved)).toBe(0);
  });

  test("shared results lie in one slab, are never overwritten, and survive its transfer", () => {
    const results = Array.from({ length: 10_000 }, (_, a) => encode(M, { a }, { shared: true }));
    expect(results.every((bytes, a) => decode(M, bytes).a === a)).toBe(true);
    expect(new Set(results.map((bytes) => bytes.buffer)).size).toBeLessThan(10);
    const { buffer } = results.at(-1);
    structuredClone(buffer, { transfer: [buffer] });
    expectBytes(encode(M, {}, { shared: true }), "");
    expectBytes(encode(M, { a: 1 }, { shared: true }), "0801");
  });

  test("a getter may encode, or fail to, during another encode", () => {
    const m = {
      get b() {
        encodeError(() => encode(M, { m: { a: "1" } }));
        return encode(M, { a: 2 }, { maxDepth: 0 });
      },
      m: {},
    };
    expectBytes(encode(M, { a: 1, m }), "0801 3206 2a020802 3200");
  });

  test("a getter's own error passes unchanged, and harms no later call", () => {
    const own = new Error("own");
    const m = Object.defineProperty({}, "s", {
      get() {
        throw own;
      },
    });
    expect(() => encode(M, { a: 1, m })).toThrow(own);
    expectBytes(encode(M, { m: { a: 1 } }), "32020801");
  });

  test("encodeInto writes just its bytes, or none", () => {
    const target = fromHex("eeeeeeeeee");
    expect(encodeInto(M, { a: 1 }, target.subarray(1), 1)).toBe(2);
    expect(encodeError(() => encodeInto(M, { a: 300 }, target, 3)).code).toBe("too-large");
    expect(encodeError(() => encodeInto(M, { a: 2, s: 2 }, target)).path).toBe("M.s");
    for (const offset of [-1, 0.5, 6, Number.NaN]) encodeError(() => encodeInto(M, {}, target, offset));
    expectBytes(target, "eeee0801ee");
  });

  test("encodeInto may overwrite the memory that the message views", () => {
    const target = new Uint8Array(6000).fill(9);
    const size = encodeInto(M, { b: target.subarray(0, 5000) }, target);
    expectBytes(target.subarray(0, size), `2a8827 ${"09".repeat(5000)}`);
  });

  test.each([
    ["string", ["", "a", "b", "\uffff", "😀"]],
    ["sint32", [-10, -9, 0, 9, 10]],
    ["int64", [-(2n ** 60n) - 1n, -(2n ** 60n), 2n, 2n ** 60n, 2n ** 60n + 1n]],
    ["bool", [false, true]],
  ])("deterministic sorts %s keys", (type, keys) => {
    const Keyed = message("Keyed", { map: field.map(1, type, "bool") });
    const mapOf = (list) => ({ map: new Map(list.map((key) => [key, true])) });
    const inOrder = Buffer.concat(keys.map((key) => encode(Keyed, mapOf([key]))));
    expectBytes(encode(Keyed, mapOf(keys.toReversed()), { deterministic: true }), inOrder.toString("hex"));
  });
});
