import type { FieldIn, FieldOut, FieldTypes, InitOf, MessageOf, Shape } from "../schema/builder-types.js";
import { checkFields, type Reserved } from "../schema/check-fields.js";
import { Extension } from "../schema/extension.js";
import { extensionKey } from "../schema/names.js";
import type { Field, MessageSchema, Schema } from "../schema/schema.js";
import { SchemaError } from "../schema/schema-error.js";
import { fieldsOfShape } from "../schema/shape.js";
import { describe } from "../wire/errors.js";
import { type EngineOptions, RuntimeSchema } from "./runtime-schema.js";

export interface MessageOptions extends EngineOptions {
  /** Numbers, inclusive ranges of numbers, and names that no field may have. */
  readonly reserved?: readonly Reserved[] | undefined;
}

/** What each built schema reserves, which binds its later extensions too. */
const reservations = /* @__PURE__ */ new WeakMap<object, readonly Reserved[]>();

/** Defines a message type. A key in brackets, such as `"[shop.note]"`, makes its field an extension. */
export function message<S extends Shape>(
  typeName: string,
  shape: S,
  options?: MessageOptions,
): MessageSchema<MessageOf<S>, InitOf<S>> {
  if (typeof typeName !== "string" || typeName === "" || typeof shape !== "object" || shape === null) {
    throw new SchemaError(`expected a type name and its fields, got ${describe(typeName)} and ${describe(shape)}`);
  }
  const fields = checkFields(typeName, fieldsOfShape(typeName, shape), { reserved: options?.reserved });
  const schema = new RuntimeSchema(typeName, () => fields, options);
  if (options?.reserved !== undefined) reservations.set(schema, options.reserved);
  return schema as never;
}

/** Defines an extension of a message type that is defined elsewhere. */
export function extension<F extends FieldTypes>(
  extendee: Schema,
  fullName: string,
  field: F,
): Extension<FieldOut<F>, FieldIn<F>> {
  return extensionOf(extendee, fieldsOfShape(extendee.typeName, { [extensionKey(fullName)]: field })[0]) as never;
}

export function extensionOf(extendee: Schema, field: Field): Extension {
  const { options, messageSet } = extendee instanceof RuntimeSchema ? extendee : { options: {}, messageSet: false };
  const others = extendee.fields?.filter(({ key, number }) => key !== field.key || number !== field.number) ?? [];
  checkFields(extendee.typeName, [...others, field], { messageSet, reserved: reservations.get(extendee) });
  return new Extension(extendee, new RuntimeSchema(extendee.typeName, () => [field], options, messageSet));
}
