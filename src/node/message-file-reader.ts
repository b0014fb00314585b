import type { FileHandle } from "node:fs/promises";
import type { Schema } from "../schema/schema.js";
import { decodeStream } from "../stream/decode-stream.js";
import type { DecodeStreamOptions } from "../stream/options.js";
import { indexPath } from "../stream/parser.js";
import { DecodeError } from "../wire/errors.js";
import { GzipFault, unpack } from "./gzip.js";

const CHUNK_BYTES = 64 << 10;

/** Reads an open file once, from its start. The fields tell of what has been read so far. */
export class MessageFileReader {
  isGzip = false;
  /** The first two bytes of the content, which tell the encoding of a text. */
  readonly firstBytes: number[] = [];
  /** Of the content, after unpacking. */
  lastByte: number | undefined;
  #offset = 0;
  #fault: GzipFault | undefined;
  readonly #file: FileHandle;

  constructor(file: FileHandle) {
    this.#file = file;
  }

  async *messages<T, Init>(schema: Schema<T, Init>, options?: DecodeStreamOptions): AsyncGenerator<T, void, undefined> {
    let index = 0;
    try {
      for await (const message of decodeStream(schema, this.#content(), options)) {
        yield message;
        index++;
      }
    } catch (error) {
      if (this.#fault === undefined || !(error instanceof DecodeError)) throw error;
      // The record is broken because the gzip data is.
      this.#offset = error.offset;
    }
    if (this.#fault === undefined) return;
    const error = new DecodeError(this.#fault.code, this.#offset, this.#fault.message);
    error.index = index;
    indexPath(error, schema.typeName, index);
    throw error;
  }

  async *#content(): AsyncGenerator<Uint8Array> {
    const { isGzip, content } = await unpack(chunksOf(this.#file));
    this.isGzip = isGzip;
    try {
      for await (const chunk of content) {
        this.#offset += chunk.length;
        this.firstBytes.push(...chunk.subarray(0, 2 - this.firstBytes.length));
        this.lastByte = chunk.at(-1);
        yield chunk;
      }
    } catch (error) {
      if (!(error instanceof GzipFault)) throw error;
      this.#fault = error;
    }
  }
}

/** Stops at the size that the file has now, so that appending a file to itself comes to an end. */
async function* chunksOf(file: FileHandle): AsyncGenerator<Uint8Array> {
  const stats = await file.stat();
  for (let left = stats.isFile() ? stats.size : Infinity; left > 0; ) {
    const { buffer, bytesRead } = await file.read({ buffer: new Uint8Array(Math.min(left, CHUNK_BYTES)) });
    if (bytesRead === 0) return;
    left -= bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}
