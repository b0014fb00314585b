// A delta is the length of a patch that undoes a step, that patch, and the patch that redoes it.
// Each direction is matched by itself, so that deleting one of two like parts is as cheap as adding it.
import { Input } from "../wire/input.js";
import { putVarint32, varint32Size } from "../wire/put.js";
import { commonPrefix } from "./copies.js";
import { outlineOf } from "./outline.js";
import { applyPatch, makePatch } from "./patch.js";

export type Direction = "undo" | "redo";

/** The delta between two states in the graph format, or undefined if they are the same. */
export function deltaBetween(before: Uint8Array, after: Uint8Array): Uint8Array | undefined {
  if (before.length === after.length && commonPrefix(before, 0, after, 0) === after.length) return undefined;
  const [earlier, later] = [before, after].map((bytes) => ({ bytes, outline: outlineOf(bytes) }));
  const undo = makePatch(later, earlier);
  const redo = makePatch(earlier, later);
  const delta = new Uint8Array(varint32Size(undo.length) + undo.length + redo.length);
  delta.set(undo, putVarint32(delta, 0, undo.length));
  delta.set(redo, delta.length - redo.length);
  return delta;
}

/** `state` must be the delta's later state to undo, and its earlier one to redo. */
export function applyDelta(state: Uint8Array, delta: Uint8Array, direction: Direction): Uint8Array {
  const input = new Input(delta);
  const undo = input.takeBytes();
  return applyPatch(state, direction === "undo" ? undo : delta.subarray(input.pos));
}
