import { isModelSchema } from "../schema/model-schema.js";
import type { Schema } from "../schema/schema.js";
import { checkBytes } from "../wire/check.js";
import { EncodeError, outOfRange, rootPath } from "../wire/errors.js";
import type { LinkedBuffer } from "../wire/linked-buffer.js";
import { Output, type OutputOptions } from "../wire/output.js";
import type { EncodeOptions } from "./format.js";

/** Serializes a message to protobuf. The result owns exactly its bytes. A wrong value is an `EncodeError`. */
export function encode<T, Init>(
  schema: Schema<T, Init>,
  message: NoInfer<Init>,
  options?: EncodeOptions,
): Uint8Array<ArrayBuffer> {
  return withOutput(schema, message, options, writeRoot, resultOf);
}

/** Serializes a message into `target`, and returns how many bytes it took. An error leaves `target` as it was. */
export function encodeInto<T, Init>(
  schema: Schema<T, Init>,
  message: NoInfer<Init>,
  target: Uint8Array,
  offset = 0,
  options?: OutputOptions,
): number {
  return withOutput(schema, message, options, writeRoot, (output) => {
    const bytes = checkBytes(target);
    if (!Number.isInteger(offset) || offset < 0 || offset > bytes.length)
      throw outOfRange("the target as an offset", offset);
    const size = output.seal();
    if (size > bytes.length - offset) {
      throw new EncodeError("too-large", `need ${size} bytes, the target has ${bytes.length - offset} left`);
    }
    if (linksInto(output.head, bytes)) bytes.set(output.toBytes(), offset);
    else output.copyTo(bytes, offset);
    return size;
  });
}

/** Whether a linked array lies in the same buffer as `target`, where a copy could overwrite it before it is read. */
function linksInto(head: LinkedBuffer, target: Uint8Array): boolean {
  for (let node = head.next; node !== undefined; node = node.next) if (node.bytes.buffer === target.buffer) return true;
  return false;
}

/** The length of what `encode` would return. It costs nearly as much, and makes the same checks. */
export function sizeOf<T, Init>(schema: Schema<T, Init>, message: NoInfer<Init>, options?: OutputOptions): number {
  return withOutput(schema, message, options, writeRoot, (output) => output.seal());
}

export function writeRoot(output: Output, schema: Schema, message: unknown): void {
  if (isModelSchema(schema)) schema.writeTo(output, message);
  else output.messageBody(schema, message);
}

/** Waits between calls with one segment of the default pool. A call made during another finds none, and makes its own. */
let idleOutput: Output | undefined;

/** Lends an Output to `write` and then `finish`, and takes its segments back whatever happens. */
export function withOutput<Value, Result>(
  schema: Schema,
  value: Value,
  options: EncodeOptions | undefined,
  write: (output: Output, schema: Schema, value: Value) => void,
  finish: (output: Output, options: EncodeOptions | undefined) => Result,
): Result {
  const hasOwnPool = options?.pool !== undefined;
  let output = idleOutput;
  if (hasOwnPool || output === undefined) {
    output = new Output(options);
  } else {
    output.configure(options);
    idleOutput = undefined;
  }
  try {
    write(output, schema, value);
    return finish(output, options);
  } catch (error) {
    throw rootPath(error, schema.typeName);
  } finally {
    if (!hasOwnPool) idleOutput ??= output;
    output.rewind(idleOutput === output ? 1 : 0);
  }
}

/** Small enough that one kept result pins little, and large enough that its cost is spread thin. */
const SLAB_BYTES = 16 << 10;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

export function resultOf(output: Output, options: EncodeOptions | undefined): Uint8Array<ArrayBuffer> {
  if (options?.shared !== true || output.size > SLAB_BYTES / 4) return output.toBytes();
  const size = output.seal();
  // A slab that was transferred has no length, and is replaced like a full one.
  if (slabUsed + size >= slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  const result = new Uint8Array(slab, slabUsed, size);
  slabUsed += size;
  output.copyTo(result, 0);
  return result;
}
