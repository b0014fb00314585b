import type { Schema } from "../schema/schema.js";
import type { Bytes } from "../wire/check.js";
import { decode, readRoot, withInput } from "./decode.js";
import type { DecodeOptions } from "./format.js";

/**
 * Reads protobuf into a message and returns it: scalars replace, lists append and nested messages merge. Broken input
 * leaves the message as it was. Required fields are checked in the merged message.
 */
export function mergeFrom<T, Init>(
  schema: Schema<T, Init>,
  bytes: Bytes,
  into: NoInfer<T>,
  options?: DecodeOptions,
): T {
  // A trial run finds any fault first. Its result cannot be merged instead: it has lost the zeros that were written.
  decode(schema, bytes, { ...options, allowPartial: true });
  return withInput(schema, bytes, options, (input) => {
    input.mayBeIncomplete();
    return readRoot(input, schema, into, options);
  });
}
