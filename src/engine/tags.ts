import { scalarOf } from "../schema/scalars.js";
import type { Field } from "../schema/schema.js";
import { LENGTH, START_GROUP, tagOf } from "../wire/wire-type.js";

/** The wire type of one value that is not packed. */
export function wireTypeOf(field: Field): number {
  if (field.type !== "message") return scalarOf(field.type).wireType;
  return field.group ? START_GROUP : LENGTH;
}

export function valueTag(field: Field): number {
  return tagOf(field.number, wireTypeOf(field));
}

/** The tag of a packed run or a map entry. */
export function lengthTag(field: Field): number {
  return tagOf(field.number, LENGTH);
}
