import type { AnyMessage, Field, MessageSchema, Schema } from "./schema.js";

/** A schema whose code follows from its fields. That code checks values and notes missing required fields itself. */
export interface ModelSchema<T = AnyMessage, Init = unknown> extends MessageSchema<T, Init> {
  /** As `findMissing`. It comes with the schema so that a bundle with no required field can leave it out. */
  missingPath(message: unknown): string | undefined;
}

export function isModelSchema(schema: Schema): schema is ModelSchema {
  return (schema as Partial<ModelSchema>).missingPath !== undefined;
}

/** Undefined for a hand-written schema that does not describe its fields. */
export function fieldsOf(schema: Schema): readonly Field[] | undefined {
  return isModelSchema(schema) || schema.fields?.length ? schema.fields : undefined;
}

/** The path to an unset required field, which is "" when a hand-written schema only says that there is one. */
export function missingPathOf(schema: Schema, message: unknown): string | undefined {
  if (isModelSchema(schema)) return schema.missingPath(message);
  return schema.isInitialized?.(message) === false ? "" : undefined;
}
