import { Input } from "../wire/input.js";
import { putSint32, putVarint32, varint32Size } from "../wire/put.js";
import { findCopies } from "./copies.js";
import { type Outline, outlineOf } from "./outline.js";
import { findShifts, renumber } from "./renumber.js";

/** A state in the graph format. */
export interface State {
  readonly bytes: Uint8Array;
  readonly outline: Outline;
}

/**
 * What makes `target` from `source`. In varints, it is the count of the shifts that renumber the source, the shifts,
 * and the target's length; then, until that is reached, a count of new bytes, those bytes, and the start and length of
 * a part of the source. It never leaves the process, so the layout is free to change.
 */
export function makePatch(source: State, target: State): Uint8Array {
  const { bytes } = target;
  const shifts = findShifts(source.outline, target.outline);
  const copies = findCopies(renumber(source.bytes, source.outline, shifts), bytes);
  // An empty copy carries the new bytes at the end.
  copies.push({ from: 0, to: bytes.length, length: 0 });
  const newBytes = copies.reduce((left, copy) => left - copy.length, bytes.length);
  const varints = 2 + shifts.length + 3 * copies.length;
  const patch = new Uint8Array(newBytes + varints * varint32Size(0xffffffff));

  let pos = putVarint32(patch, 0, shifts.length);
  for (const shift of shifts) pos = putSint32(patch, pos, shift);
  pos = putVarint32(patch, pos, bytes.length);
  let covered = 0;
  for (const { from, to, length } of copies) {
    if (covered === bytes.length) break;
    pos = putVarint32(patch, pos, to - covered);
    patch.set(bytes.subarray(covered, to), pos);
    pos = putVarint32(patch, pos + to - covered, from);
    pos = putVarint32(patch, pos, length);
    covered = to + length;
  }
  return patch.subarray(0, pos);
}

export function applyPatch(state: Uint8Array, patch: Uint8Array): Uint8Array {
  const input = new Input(patch);
  const shifts = Array.from({ length: input.takeUint32() }, () => input.takeSint32());
  const source = shifts.length === 0 ? state : renumber(state, outlineOf(state), shifts);
  const target = new Uint8Array(input.takeUint32());
  let written = 0;
  const append = (bytes: Uint8Array): void => {
    target.set(bytes, written);
    written += bytes.length;
  };
  while (written < target.length) {
    append(input.takeBytes());
    const from = input.takeUint32();
    append(source.subarray(from, from + input.takeUint32()));
  }
  return target;
}
