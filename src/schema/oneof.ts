import { describe, EncodeError, wrongType } from "../wire/errors.js";
import type { OneofCase } from "./field.js";
import type { Field } from "./schema.js";

// A constructor, for the reason that lists.ts gives; with this prototype its instances are plain objects.
const Case = /* @__PURE__ */ plainConstructor(function (this: OneofCase, name: string, value: unknown) {
  this.case = name;
  this.value = value;
});

/** Makes `new` on a function give objects that cannot be told from literals. */
export function plainConstructor<T, Args extends unknown[]>(
  initialize: (this: T, ...args: Args) => void,
): new (
  ...args: Args
) => T {
  initialize.prototype = Object.prototype;
  return initialize as never;
}

/** The value of a oneof. */
export function oneofCase<Name extends string, Value>(name: Name, value: Value): { case: Name; value: Value } {
  return new Case(name, value) as { case: Name; value: Value };
}

/** The field that a oneof's value chooses. */
export function checkCase(fields: readonly Field[], oneof: string, chosen: unknown): Field {
  const name = (chosen as Partial<OneofCase>).case;
  for (const field of fields) if (field.key === name && field.oneof === oneof) return field;
  if (name === undefined) throw wrongType("{ case, value }", chosen);
  const cases = fields.filter((field) => field.oneof === oneof).map((field) => field.key);
  throw new EncodeError("wrong-type", `there is no case ${describe(name)}, only ${cases.join(", ")}`);
}
