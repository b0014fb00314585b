import { message } from "../engine/define.js";
import { decode } from "../formats/decode.js";
import { encode } from "../formats/encode.js";
import { field } from "../schema/builder.js";
import { commonPrefix, findCopies } from "./copies.js";
import { outlineOf } from "./outline.js";
import { findShifts, renumber } from "./renumber.js";

export type Direction = "undo" | "redo";

/** Makes one state from another: renumbers its references, and then splices parts of it with new bytes. */
const Patch = message("protolink.history.Patch", {
  /** As `findShifts` gives them. */
  shifts: field.sint32(1).repeated(),
  /** Triples: how many literal bytes come next, and then the start and length of a part of the source. */
  splices: field.uint32(2).repeated(),
  literals: field.bytes(3),
  length: field.uint32(4),
});

/** Each direction is matched by itself, so that deleting one of two like parts is as cheap as adding it. */
const Delta = message("protolink.history.Delta", { undo: field.bytes(1), redo: field.bytes(2) });

/** The delta between two states in the graph format, or undefined if they are the same. */
export function deltaBetween(before: Uint8Array, after: Uint8Array): Uint8Array | undefined {
  if (before.length === after.length && commonPrefix(before, 0, after, 0) === after.length) return undefined;
  const old = outlineOf(before);
  const next = outlineOf(after);
  const undoShifts = findShifts(next, old);
  const redoShifts = findShifts(old, next);
  return encode(Delta, {
    undo: makePatch(renumber(after, next, undoShifts), before, undoShifts),
    redo: makePatch(renumber(before, old, redoShifts), after, redoShifts),
  });
}

/** `state` must be the delta's later state to undo, and its earlier one to redo. */
export function applyDelta(state: Uint8Array, delta: Uint8Array, direction: Direction): Uint8Array {
  const { shifts, splices, literals, length } = decode(Patch, decode(Delta, delta)[direction]);
  const source = shifts.length === 0 ? state : renumber(state, outlineOf(state), shifts);
  const target = new Uint8Array(length);
  let written = 0;
  let literalsUsed = 0;
  for (let i = 0; i < splices.length; i += 3) {
    const [literalCount, start, count] = [splices[i], splices[i + 1], splices[i + 2]];
    target.set(literals.subarray(literalsUsed, literalsUsed + literalCount), written);
    target.set(source.subarray(start, start + count), written + literalCount);
    literalsUsed += literalCount;
    written += literalCount + count;
  }
  target.set(literals.subarray(literalsUsed), written);
  return target;
}

function makePatch(source: Uint8Array, target: Uint8Array, shifts: number[]): Uint8Array {
  const copies = findCopies(source, target);
  const literals = new Uint8Array(copies.reduce((left, copy) => left - copy.length, target.length));
  const splices: number[] = [];
  let covered = 0;
  let literalsUsed = 0;
  for (const { from, to, length } of copies) {
    splices.push(to - covered, from, length);
    literals.set(target.subarray(covered, to), literalsUsed);
    literalsUsed += to - covered;
    covered = to + length;
  }
  literals.set(target.subarray(covered), literalsUsed);
  return encode(Patch, { shifts, splices, literals, length: target.length });
}
