import { pathStep } from "../wire/errors.js";
import type { Input } from "../wire/input.js";
import type { Output } from "../wire/output.js";
import { fromWire, getField, isCollection, schemaOf, toWire } from "./field.js";
import { checkMap } from "./maps.js";
import type { AnyMessage, Field, MessageSchema, Schema, StandardProps } from "./schema.js";

/** A schema whose code follows from its fields. That code checks values and notes missing required fields itself. */
export abstract class ModelSchema<T = AnyMessage, Init = unknown> implements MessageSchema<T, Init> {
  readonly typeName: string;
  abstract readonly fields: readonly Field[];
  abstract readonly newMessage: () => T;
  abstract readonly writeTo: (output: Output, message: Init) => void;
  abstract readonly mergeFrom: (input: Input, message: T) => void;
  abstract readonly "~standard": StandardProps<T, Init>;
  private declaredDefaults: Partial<T> | undefined = undefined;

  constructor(typeName: string) {
    this.typeName = typeName;
  }

  get defaults(): Readonly<Partial<T>> {
    this.declaredDefaults ??= Object.fromEntries(
      this.fields.flatMap((field) =>
        field.default === undefined ? [] : [[field.key, fromWire(field, field.default, 0)]],
      ),
    ) as Partial<T>;
    return this.declaredDefaults;
  }

  isInitialized(message: T | Init): boolean {
    return findMissing(this as Schema, message) === undefined;
  }
}

/** Undefined for a hand-written schema that does not describe its fields. */
export function fieldsOf(schema: Schema): readonly Field[] | undefined {
  return schema instanceof ModelSchema || schema.fields?.length ? schema.fields : undefined;
}

/** The path to the first required field that is unset, or to a hand-written schema's message that lacks one. */
export function findMissing(schema: Schema, message: unknown, seen = new Set<unknown>()): string | undefined {
  if (!(schema instanceof ModelSchema)) return schema.isInitialized?.(message) === false ? "" : undefined;
  if (seen.has(message)) return undefined;
  seen.add(message);
  for (const field of schema.fields) {
    const value = getField(message as AnyMessage, field);
    if (value === undefined && field.label === "required") return pathStep(field.key);
    if (value === undefined || field.type !== "message") continue;
    const values = isCollection(field) ? (field.mapKey ? checkMap(value, field.mapKey) : (value as object)) : [value];
    for (const [at, item] of Object.entries(values)) {
      const path = findMissing(schemaOf(field), toWire(field, item), seen);
      if (path === undefined) continue;
      return pathStep(field.key, field.mapKey ? at : isCollection(field) ? Number(at) : undefined) + path;
    }
  }
  return undefined;
}
