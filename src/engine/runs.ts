import { isCollection } from "../schema/field.js";
import { isPackable } from "../schema/scalars.js";
import type { Field } from "../schema/schema.js";

/** One reservation covers this many fields, so that it wastes at most some 500 bytes at the end of a segment. */
const MAX_RUN_FIELDS = 32;

export function isBoundedScalar(field: Field): boolean {
  return isPackable(field.type) && !isCollection(field) && field.oneof === undefined;
}

/** Neighbours that can be written together: scalars of bounded size, or members of one oneof. */
export function runsOf(fields: readonly Field[]): Field[][] {
  const runs: Field[][] = [];
  for (const field of fields) {
    const run = runs.at(-1) ?? [];
    const [first] = run;
    const joins =
      first !== undefined &&
      (field.oneof === undefined
        ? isBoundedScalar(first) && isBoundedScalar(field) && run.length < MAX_RUN_FIELDS
        : field.oneof === first.oneof);
    if (joins) run.push(field);
    else runs.push([field]);
  }
  return runs;
}

/** Where other fields come between its members, a oneof has several runs. The first one checks the case. */
export function opensOneof(fields: readonly Field[], run: Field[]): boolean {
  return fields.find((field) => field.oneof === run[0].oneof) === run[0];
}
