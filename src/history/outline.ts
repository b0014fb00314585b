import { END_GROUP, FIXED32, FIXED64, LENGTH, REFERENCE, START_GROUP, VARINT } from "../wire/wire-type.js";

/** The objects and references of a state in the graph format, which can be told without its schema. */
export interface Outline {
  /** For each object by number, a hash of its own scalar fields, which no renumbering changes. */
  readonly fingerprints: number[];
  /** Triples: where a reference's varint starts and ends, and the number that it holds. */
  readonly references: number[];
}

const FNV_PRIME = 0x01000193;

/** Any bytes give an outline. A wrong one, from raw bytes that a schema wrote, costs only a larger delta. */
export function outlineOf(bytes: Uint8Array): Outline {
  const fingerprints: number[] = [];
  const references: number[] = [];
  const open: number[] = [];
  let pos = 0;
  const readVarint = (): number => {
    let value = 0;
    for (let shift = 0; pos < bytes.length; shift += 7) {
      const byte = bytes[pos++];
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) break;
    }
    return value >>> 0;
  };
  while (pos < bytes.length) {
    const start = pos;
    const wireType = readVarint() & 7;
    if (wireType === START_GROUP) {
      open.push(fingerprints.push(0) - 1);
    } else if (wireType === END_GROUP) {
      open.pop();
    } else if (wireType === REFERENCE) {
      const numberStart = pos;
      const number = readVarint();
      references.push(numberStart, pos, number);
    } else {
      const size = wireType === LENGTH ? readVarint() : wireType === FIXED64 ? 8 : wireType === FIXED32 ? 4 : 0;
      if (wireType === VARINT) readVarint();
      pos = Math.min(pos + size, bytes.length);
      if (open.length === 0) continue;
      const object = open[open.length - 1];
      fingerprints[object] = hashOn(fingerprints[object], bytes, start, pos);
    }
  }
  return { fingerprints, references };
}

function hashOn(seed: number, bytes: Uint8Array, start: number, end: number): number {
  let hash = seed;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], FNV_PRIME);
  return hash;
}
