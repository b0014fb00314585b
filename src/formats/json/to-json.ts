import type { Schema } from "../../schema/schema.js";
import type { JsonValue } from "../../schema/struct-json.js";
import { rootPath } from "../../wire/errors.js";
import { indented } from "./indent.js";
import type { JsonWriteOptions } from "./options.js";
import { planOf } from "./plan.js";
import { JsonWriter } from "./writer.js";

/** Writes a message as ProtoJSON text. It takes what `encode` takes, and a wrong value is an `EncodeError`. */
export function toJsonString<T, Init>(
  schema: Schema<T, Init>,
  message: NoInfer<Init>,
  options?: JsonWriteOptions,
): string {
  const text = compactText(schema, message, options);
  return options?.indent === undefined ? text : indented(text, options.indent);
}

/** As `toJsonString`, but gives the value that the text stands for. */
export function toJson<T, Init>(
  schema: Schema<T, Init>,
  message: NoInfer<Init>,
  options?: JsonWriteOptions,
): JsonValue {
  return JSON.parse(compactText(schema, message, options));
}

function compactText(schema: Schema, message: unknown, options: JsonWriteOptions | undefined): string {
  try {
    return new JsonWriter(options).message(planOf(schema), message);
  } catch (error) {
    throw rootPath(error, schema.typeName);
  }
}
