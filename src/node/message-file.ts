import { constants, type FileHandle, open } from "node:fs/promises";
import { resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { protobuf } from "../formats/protobuf.js";
import type { Schema } from "../schema/schema.js";
import { encodeStream } from "../stream/encode-stream.js";
import { isDelimited } from "../stream/framing.js";
import { LINE_FEED } from "../stream/line-parser.js";
import type { DecodeStreamOptions, EncodeStreamOptions } from "../stream/options.js";
import type { StreamSource } from "../stream/source.js";
import { MessageFileReader } from "./message-file-reader.js";
import { nodeZlib } from "./on-demand.js";
import { replaceDurably } from "./replace-file.js";

/** Options for `writeMessages` and `appendMessages`. */
export interface WriteMessagesOptions extends EncodeStreamOptions {
  /** By default, whether the name ends in `.gz`. An append to a file that has content follows that content. */
  readonly gzip?: boolean | undefined;
}

/** Yields a file's messages, gzipped or not. A torn last record is a `DecodeError`, after every whole one. */
export async function* readMessages<T, Init>(
  schema: Schema<T, Init>,
  path: string | URL,
  options?: DecodeStreamOptions,
): AsyncGenerator<T, void, undefined> {
  const file = await open(path, "r");
  try {
    yield* new MessageFileReader(file).messages(schema, options);
  } finally {
    await file.close();
  }
}

/** Replaces a file with these messages, atomically and durably. After a failure the old file is still whole. */
export async function writeMessages<T, Init>(
  schema: Schema<T, Init>,
  path: string | URL,
  messages: StreamSource<NoInfer<Init>>,
  options: WriteMessagesOptions = {},
): Promise<void> {
  const target = absolute(path);
  await inTurn(target, () => replace(target, encodeStream(schema, messages, options), options));
}

/**
 * Adds all of the messages to a file, or none, and makes the file if it is missing. The file is read through first:
 * if it is torn or broken, that `DecodeError` is thrown and nothing is written.
 */
export async function appendMessages<T, Init>(
  schema: Schema<T, Init>,
  path: string | URL,
  messages: StreamSource<NoInfer<Init>>,
  options: WriteMessagesOptions = {},
): Promise<void> {
  const target = absolute(path);
  await inTurn(target, async () => {
    const chunks = encodeStream(schema, messages, options);
    const file = await openToAppend(target);
    if (file === undefined) return replace(target, chunks, options);
    try {
      const stats = await file.stat();
      if (!stats.isFile()) throw new Error(`cannot append to ${target}: it is not a regular file`);
      const reader = new MessageFileReader(file);
      const lenient = { ...options, allowPartial: true, discardUnknown: true, ignoreUnknownFields: true };
      for await (const _ of reader.messages(schema, lenient));
      const endsMidLine = !isDelimited(options.format ?? protobuf) && (reader.lastByte ?? LINE_FEED) !== LINE_FEED;
      const gzip = stats.size > 0 ? reader.isGzip : wantsGzip(target, options);
      await appendOrUndo(file, stats.size, endsMidLine ? onNewLine(chunks) : chunks, gzip);
    } finally {
      await file.close();
    }
  });
}

type Chunks = AsyncIterable<Uint8Array>;

function absolute(path: string | URL): string {
  return typeof path === "string" ? resolve(path) : fileURLToPath(path);
}

function wantsGzip(path: string, { gzip }: WriteMessagesOptions): boolean {
  return gzip ?? /\.gz$/i.test(path);
}

function replace(path: string, chunks: Chunks, options: WriteMessagesOptions): Promise<void> {
  return replaceDurably(path, async (write) => {
    await pour(chunks, wantsGzip(path, options), write);
    options.signal?.throwIfAborted();
  });
}

async function openToAppend(path: string): Promise<FileHandle | undefined> {
  try {
    return await open(path, constants.O_RDWR | constants.O_APPEND);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

async function appendOrUndo(file: FileHandle, size: number, chunks: Chunks, gzip: boolean): Promise<void> {
  try {
    await pour(chunks, gzip, (chunk) => file.appendFile(chunk));
    await file.sync();
  } catch (error) {
    await file.truncate(size);
    await file.sync();
    throw error;
  }
}

async function* onNewLine(chunks: Chunks): Chunks {
  yield Uint8Array.of(LINE_FEED);
  yield* chunks;
}

/** No write is still under way when this settles, so that the caller can take the writes back. */
async function pour(chunks: Chunks, gzip: boolean, write: (chunk: Uint8Array) => Promise<void>): Promise<void> {
  const packer = gzip ? nodeZlib().createGzip({ chunkSize: 64 << 10 }) : undefined;
  // A failure to feed the packer destroys it, and so is thrown by the loop.
  if (packer !== undefined) pipeline(chunks, packer).catch(() => {});
  for await (const chunk of packer ?? chunks) await write(chunk);
}

/** For each file, the end of the last change that was asked for. */
const turns = new Map<string, Promise<void>>();

/** Changes to one file run one after another, or an append would take another's half-written record for a torn one. */
async function inTurn(path: string, change: () => Promise<void>): Promise<void> {
  const turn = (turns.get(path) ?? Promise.resolve()).then(change, change);
  turns.set(path, turn);
  try {
    await turn;
  } finally {
    if (turns.get(path) === turn) turns.delete(path);
  }
}
