// Reading a message's properties with one `for...in`, for types whose messages have many hidden classes.
import { propertyOf } from "../schema/field.js";
import type { AnyMessage, Field } from "../schema/schema.js";
import { UNKNOWN_KEY } from "../schema/unknown.js";
import { checkMessage } from "../wire/check.js";
import { listOfLength } from "../wire/lists.js";

/**
 * A type with this many optional fields has so many hidden classes that each read of a property is a hash lookup. One
 * `for...in` over the properties that are there is then faster, although it is slower for a type with one class.
 */
const MIN_SPARSE_OPTIONALS = 5;

export function isSparse(fields: readonly Field[]): boolean {
  return (
    fields.filter(({ label, oneof }) => label === "optional" && oneof === undefined).length >= MIN_SPARSE_OPTIONALS
  );
}

/** The index of each property that a message can have. */
export function slotsOf(fields: readonly Field[]): Map<string, number> {
  const keys = new Set([...fields.map(({ key, oneof }) => oneof ?? key), UNKNOWN_KEY]);
  return new Map([...keys].map((key, index) => [key, index]));
}

/** A message's properties where `for...in` finds them. It would miss the getters of a class. */
export function enumerable(value: unknown, fields: readonly Field[]): AnyMessage {
  const message = checkMessage(value);
  const copy: AnyMessage = { $unknown: message.$unknown };
  for (const { key, oneof = key } of fields) {
    const held = propertyOf(message, oneof);
    if (held !== undefined) copy[oneof] = held;
  }
  return copy;
}

interface SlotTable {
  readonly count: number;
  /** An object finds a property's name by identity, where a Map would compare its characters. */
  readonly byKey: Record<string, number | undefined>;
}

const tables = /* @__PURE__ */ new WeakMap<readonly Field[], SlotTable>();

function slotTableOf(fields: readonly Field[]): SlotTable {
  const slots = slotsOf(fields);
  const table = { count: slots.size, byKey: Object.assign(Object.create(null), Object.fromEntries(slots)) };
  tables.set(fields, table);
  return table;
}

/** A message's properties, each at its index in `slotsOf`. */
export function gather(message: AnyMessage, fields: readonly Field[]): unknown[] {
  const { count, byKey } = tables.get(fields) ?? slotTableOf(fields);
  const values = listOfLength(count);
  for (const key in message) {
    const slot = byKey[key];
    if (slot !== undefined) values[slot] = message[key];
  }
  return values;
}
