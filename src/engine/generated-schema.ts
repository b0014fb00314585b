// Makes schemas of what a generated file spells out. Every bundle has this, so it leaves to the file what few need.
import { type EnumType, enumTypeOf } from "../schema/enumeration.js";
import { Extension } from "../schema/extension.js";
import { defineField, type FieldSpec } from "../schema/field.js";
import type { ModelSchema } from "../schema/model-schema.js";
import type { ScalarType } from "../schema/scalars.js";
import type { AnyMessage, Field, MessageSchema, Schema, StandardResult } from "../schema/schema.js";
import { FieldError, rootPath } from "../wire/errors.js";
import { Input } from "../wire/input.js";
import { Output } from "../wire/output.js";
import type { Unchecked } from "./generated-types.js";

/** `details` has only what does not follow from the rest. */
export type FieldRow = readonly [
  number: number,
  name: string,
  type: ScalarType | EnumType | (() => Schema),
  details?: Partial<FieldSpec>,
];

export interface MessageCode {
  readonly fields: readonly FieldRow[];
  readonly defaults?: AnyMessage;
  readonly reservedNames?: ReadonlySet<string>;
  readonly messageSet?: boolean;
  /** Given only where a required field can be reached. */
  readonly findMissing?: (schema: Schema, message: unknown) => string | undefined;
  newMessage(): unknown;
  writeTo(output: Output, message: Unchecked): void;
  mergeFrom(input: Input, message: Unchecked): void;
}

/** The schema of a generated message. */
export function messageType<T, Init>(typeName: string, code: MessageCode): MessageSchema<T, Init> {
  const schema: ModelSchema<unknown> = {
    typeName,
    defaults: {},
    ...code,
    fields: code.fields.map(fieldOfRow),
    missingPath: (message) => code.findMissing?.(schema, message),
    isInitialized: (message) => !schema.missingPath(message),
    "~standard": { version: 1, vendor: "protolink", validate: (value) => roundTrip(schema, value) },
  };
  return schema as never;
}

export function fieldOfRow([number, name, type, details]: FieldRow): Field {
  return defineField({
    number,
    name,
    ...(typeof type === "string"
      ? { type }
      : typeof type === "function"
        ? { type: "message", message: type }
        : { type: "enum", enum: type }),
    ...details,
  });
}

/** Validates with the code that a bundle has anyway, and so stops at the first fault. */
function roundTrip(schema: Schema, init: unknown): StandardResult<unknown> {
  const output = new Output();
  const value = schema.newMessage();
  try {
    schema.writeTo(output, init);
    schema.mergeFrom(new Input(output.toBytes()), value);
    return { value };
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    rootPath(error, schema.typeName);
    return { issues: [{ message: error.message }] };
  } finally {
    output.rewind(0);
  }
}

/** A generated extension. `carrier` is a message whose one field is the extension. */
export function extensionType<Value, Init>(extendee: Schema, carrier: Schema): Extension<Value, Init> {
  return new Extension(extendee, carrier as Schema<AnyMessage>);
}

/** What fields need to know of an enum that `enumeration` made. */
export function enumType(values: object): EnumType {
  return enumTypeOf(values) as EnumType;
}
