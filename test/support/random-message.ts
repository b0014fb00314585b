// Random messages for the schemas of random-schema.ts, in exactly the form that `decode` gives.
import fc from "fast-check";
import { ENUMS, type FieldSpec, type FileSpec, type Message, oneofsOf } from "./random-schema.js";

/** Each power of two with its neighbours, which takes in both sides of every length of a varint. */
function integers(bits: bigint, signed: boolean): fc.Arbitrary<bigint> {
  const min = signed ? -(1n << (bits - 1n)) : 0n;
  const max = min + (1n << bits) - 1n;
  const edges = Array.from({ length: 65 }, (_, shift) => 1n << BigInt(shift))
    .flatMap((power) => [power - 1n, power, -power, -power - 1n])
    .filter((value) => value >= min && value <= max);
  return fc.oneof(fc.constantFrom(0n, 1n, min, max), fc.constantFrom(...edges), fc.bigInt({ min, max }));
}

const int32 = integers(32n, true).map(Number);
const uint32 = integers(32n, false).map(Number);
const int64 = integers(64n, true);
const uint64 = integers(64n, false);
const specialFloat = fc.constantFrom(0, -0, 1.5, Number.NaN, Infinity, -Infinity);
const shortString = fc.oneof(
  fc.string(),
  fc.string({ unit: "binary" }),
  fc.constantFrom("", "\0", "\x7f\x80", "\u07ff\u0800", "\ufeffmark", "\ufffd", "\uffff\u{10000}", "\u{10ffff}"),
);
const longLength = fc.oneof(fc.integer({ min: 12, max: 140 }), fc.constantFrom(31, 32, 33, 127, 128, 1400, 4200));
const longString = fc
  .tuple(fc.constantFrom("a", "a", "é", "€", "😀"), longLength, shortString)
  .map(([unit, count, tail]) => unit.repeat(count) + tail);
const longBytes = longLength.map((length) => Uint8Array.from({ length }, (_, index) => index * 7));

/** Values by the name of a scalar type or an enum. */
export const VALUES: Record<string, fc.Arbitrary<unknown>> = {
  ...{ int32, sint32: int32, sfixed32: int32, uint32, fixed32: uint32 },
  ...{ int64, sint64: int64, sfixed64: int64, uint64, fixed64: uint64 },
  float: fc.oneof(specialFloat, fc.float({ noNaN: true })),
  double: fc.oneof(specialFloat, fc.double({ noNaN: true })),
  bool: fc.boolean(),
  string: fc.oneof({ weight: 5, arbitrary: shortString }, longString),
  bytes: fc.oneof({ weight: 5, arbitrary: fc.uint8Array() }, longBytes),
  Open: fc.oneof(fc.constantFrom(...Object.values(ENUMS.Open)), int32),
  Closed: fc.constantFrom(...Object.values(ENUMS.Closed)),
};

const stringKey = fc.oneof(shortString, fc.constantFrom("__proto__", "constructor", "toString", "7"));

export interface MessageLimits {
  /** Below this depth only required messages are set. */
  depth?: number;
  /** Leaves out long strings and long lists. */
  small?: boolean;
}

/** Messages of the file's `Root`. */
export function messagesOf(file: FileSpec, { depth = 2, small = false }: MessageLimits = {}): fc.Arbitrary<Message> {
  const values = small ? { ...VALUES, string: shortString, bytes: fc.uint8Array() } : VALUES;
  const made = new Map<string, fc.Arbitrary<Message>>();
  const maybe = (value: fc.Arbitrary<unknown>) => fc.option(value, { nil: undefined, freq: 3 });

  function held({ type, label, mapKey }: FieldSpec, left: number): fc.Arbitrary<unknown> {
    const isMessage = type in file.messages;
    const isList = label === "repeated" || label === "packed";
    if (isMessage && left <= 0 && label !== "required") {
      return fc.constant(undefined).map(() => (isList ? [] : label === "map" ? {} : undefined));
    }
    const value = isMessage ? messageOf(type, left - 1) : values[type];
    const maxLength = isMessage ? 2 : 4;
    if (mapKey !== undefined) {
      const key = mapKey === "string" ? stringKey : values[mapKey].map(String);
      return fc.array(fc.tuple(key, value), { maxLength }).map(Object.fromEntries);
    }
    if (!isList) return label === "optional" ? maybe(value) : value;
    const short = fc.array(value, { maxLength });
    if (small || isMessage || type === "string" || type === "bytes") return short;
    const long = fc
      .tuple(fc.array(value, { minLength: 1 }), fc.integer({ min: 12, max: 300 }))
      .map(([items, length]) => Array.from({ length }, (_, index) => items[index % items.length]));
    return fc.oneof({ weight: 9, arbitrary: short }, long);
  }

  function messageOf(name: string, left: number): fc.Arbitrary<Message> {
    const known = made.get(`${name} ${left}`);
    if (known !== undefined) return known;
    const fields = file.messages[name];
    const shape = Object.fromEntries(fields.filter(({ oneof }) => !oneof).map((spec) => [spec.name, held(spec, left)]));
    for (const [key, members] of oneofsOf(fields)) {
      const cases = members.map((spec) =>
        held(spec, left).map((value) => (value === undefined ? undefined : { case: spec.name, value })),
      );
      shape[key] = maybe(fc.oneof(...cases));
    }
    const messages = fc
      .record(shape)
      .map((record) => Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)));
    made.set(`${name} ${left}`, messages);
    return messages;
  }

  return messageOf("Root", depth);
}
