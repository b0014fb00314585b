// The graph format numbers objects in order, so one inserted object changes every reference to a later one. A patch
// says that once, as a shift of a range of numbers, and its splices then deal with real changes only.
import { putVarint32, varint32Size } from "../wire/put.js";
import type { Outline } from "./outline.js";

const NONE = -1;

/** Pairs, in order: an object's number in `source`, and what to add to the numbers from there on to get `target`'s. */
export function findShifts(source: Outline, target: Outline): number[] {
  const shifts: number[] = [];
  if (source.references.length === 0 || target.references.length === 0) return shifts;
  const partners = pairObjects(source.fingerprints, target.fingerprints);
  const isReferred = new Uint8Array(partners.length);
  for (let i = 2; i < source.references.length; i += 3) isReferred[source.references[i]] = 1;
  let shift = 0;
  for (let number = 0; number < partners.length; number++) {
    if (isReferred[number] === 0 || partners[number] === NONE || partners[number] === number + shift) continue;
    shift = partners[number] - number;
    shifts.push(number, shift);
  }
  return shifts;
}

/** Returns `bytes` with each reference shifted. */
export function renumber(bytes: Uint8Array, outline: Outline, shifts: readonly number[]): Uint8Array {
  if (shifts.length === 0) return bytes;
  const { fingerprints, references } = outline;
  const shiftOf = new Int32Array(fingerprints.length);
  for (let i = 0; i < shifts.length; i += 2) shiftOf.fill(shifts[i + 1], shifts[i], shifts[i + 2]);
  const result = new Uint8Array(bytes.length + (references.length / 3) * varint32Size(0xffffffff));
  let read = 0;
  let written = 0;
  for (let i = 0; i < references.length; i += 3) {
    const number = references[i + 2];
    for (const start = references[i]; read < start; ) result[written++] = bytes[read++];
    written = putVarint32(result, written, (number + (shiftOf[number] ?? 0)) >>> 0);
    read = references[i + 1];
  }
  result.set(bytes.subarray(read), written);
  return result.subarray(0, written + bytes.length - read);
}

/**
 * For each object of `source`, its likely number in `target`. As in Heckel's diff, like ends and fingerprints that
 * occur once on each side are paired first, and pairs then spread to their neighbours.
 */
function pairObjects(source: readonly number[], target: readonly number[]): Int32Array {
  const partners = new Int32Array(source.length).fill(NONE);
  const isTaken = new Uint8Array(target.length);
  const pair = (from: number, to: number): void => {
    partners[from] = to;
    isTaken[to] = 1;
  };
  let start = 0;
  let sourceEnd = source.length;
  let targetEnd = target.length;
  for (; start < sourceEnd && source[start] === target[start]; start++) pair(start, start);
  while (start < sourceEnd && start < targetEnd && source[sourceEnd - 1] === target[targetEnd - 1]) {
    pair(--sourceEnd, --targetEnd);
  }

  const inTarget = onlyPlaces(target, start, targetEnd);
  for (const [fingerprint, from] of onlyPlaces(source, start, sourceEnd)) {
    const to = inTarget.get(fingerprint) ?? NONE;
    if (from !== NONE && to !== NONE) pair(from, to);
  }

  const spread = (step: 1 | -1, mustBeAlike: boolean): void => {
    for (let from = step === 1 ? start : sourceEnd - 1; from >= start && from < sourceEnd; from += step) {
      const neighbour = partners[from - step] ?? NONE;
      const to = neighbour + step;
      if (partners[from] !== NONE || neighbour === NONE || isTaken[to] !== 0) continue;
      if (!mustBeAlike || source[from] === target[to]) pair(from, to);
    }
  };
  spread(1, true);
  spread(-1, true);
  // What is left beside a pair was most likely edited in place.
  spread(1, false);
  return partners;
}

/** Where each fingerprint is, or NONE if it occurs more than once. */
function onlyPlaces(fingerprints: readonly number[], start: number, end: number): Map<number, number> {
  const places = new Map<number, number>();
  for (let i = start; i < end; i++) places.set(fingerprints[i], places.has(fingerprints[i]) ? NONE : i);
  return places;
}
