// The checks must be able to fail, so each is shown a format with a fault planted in it.
import { DecodeError, field, message, protobuf } from "protolink";
import { expect, onTestFinished, test } from "vitest";
import { Coverage } from "./coverage.js";
import { instrument } from "./instrument.js";
import { inputOf, trialOf } from "./target.js";
import { binaryTarget } from "./targets/binary.js";

const engines = [1, 2].map(() => message("Point", { x: field.int32(1) }));
const subjects = [{ engines, registry: undefined, samples: () => [] }];
const refuse = (offset: number) => {
  throw Object.assign(new DecodeError("truncated", offset, ""), { path: "Point" });
};

function tryWith(faults: object) {
  return trialOf(binaryTarget({ ...protobuf, ...faults }, subjects))(inputOf(0, 0, Uint8Array.of(8, 1)));
}

test("a sound format passes, whether it accepts or refuses", () => {
  expect(tryWith({})).toBe(true);
  expect(tryWith({ decode: () => refuse(2) })).toBe(false);
});

test.each([
  ["another kind of error", { decode: () => new Uint8Array(-1) }, /Invalid typed array length/],
  ["an offset beyond the input", { decode: () => refuse(3) }, /no place within the input/],
  ["values that differ", { decode: (schema) => ({ x: engines.indexOf(schema) }) }, /engines disagree/],
  ["offsets that differ", { decode: (schema) => refuse(engines.indexOf(schema)) }, /engines disagree/],
  ["bytes that differ", { encode: (schema) => Uint8Array.of(8, engines.indexOf(schema)) }, /different bytes/],
  ["a lost field", { encode: () => new Uint8Array(0) }, /reads back as something else/],
  ["a message with another prototype", { decode: () => Object.create(null) }, /not plain data/],
])("%s is found", (_, faults, finding) => {
  expect(() => tryWith(faults)).toThrow(finding);
});

test("a changed prototype is found", () => {
  const decode = () => {
    Object.assign(Object.prototype, { polluted: true });
    refuse(0);
  };
  try {
    expect(() => tryWith({ decode })).toThrow(/prototype has changed/);
  } finally {
    delete (Object.prototype as any).polluted;
  }
});

test("instrumented code does what it did, and only a new branch or count is new", async () => {
  const coverage = new Coverage();
  Object.assign(globalThis, { fuzzCounters: (count: number) => coverage.allocate(count) });
  onTestFinished(() => delete (globalThis as any).fuzzCounters);
  const source = `export const f = (n) => { let s = "é"; if (n < 0) return ({ n }).n; else while (n--) s += n && "x"; return s; }`;
  const { f } = await import(/* @vite-ignore */ `data:text/javascript,${encodeURIComponent(instrument(source))}`);
  const runs = [0, 0, -1, -2, 2, 3, 2].map((n) => [f(n), coverage.collect()]);
  expect(runs.map(([value]) => value)).toEqual(["é", "é", -1, -2, "éx0", "éxx0", "éx0"]);
  expect(runs.map(([, isNew]) => isNew)).toEqual([true, false, true, false, true, true, false]);
});
