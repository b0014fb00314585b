import type { Bytes } from "../wire/check.js";
import { describe } from "../wire/errors.js";

/** The part of a web `ReadableStream` that is used. Not every browser lets one be iterated. */
interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** An iterable, an async iterable such as a Node stream, or a web stream. */
export type StreamSource<T> = Iterable<T> | AsyncIterable<T> | WebStream<T>;

/** Chunks of bytes, or all the bytes at once. */
export type ByteSource = StreamSource<Bytes> | Bytes;

type Step = { readonly done?: boolean | undefined; readonly value?: unknown };

interface Cursor {
  readonly isSync: boolean;
  next(): Step | Promise<Step>;
  close(): unknown;
}

function cursorOf(source: StreamSource<unknown>): Cursor {
  const stream = Object(source) as Partial<WebStream<unknown> & AsyncIterable<unknown> & Iterable<unknown>>;
  const reader = stream.getReader?.();
  if (reader !== undefined) {
    const close = (): Promise<void> => reader.cancel().finally(() => reader.releaseLock());
    return { isSync: false, next: () => reader.read(), close };
  }
  const asyncIterator = stream[Symbol.asyncIterator]?.();
  const iterator = asyncIterator ?? (typeof source === "string" ? undefined : stream[Symbol.iterator]?.());
  if (iterator === undefined) throw new TypeError(`expected an iterable or a stream, got ${describe(source)}`);
  return { isSync: asyncIterator === undefined, next: () => iterator.next(), close: () => iterator.return?.() };
}

/** Runs a generator over a source, which it must release as it ends. A consumer that stops releases it at once. */
export function consume<T>(
  items: StreamSource<unknown>,
  signal: AbortSignal | undefined,
  read: (source: Source) => AsyncGenerator<T, void, undefined>,
): AsyncGenerator<T, void, undefined> {
  const source = new Source(items, signal);
  const generator = read(source);
  // A generator's own `finally` does not run if it never began, and not in time if it is waiting.
  for (const method of ["return", "throw"] as const) {
    const stop = generator[method].bind(generator) as (value: unknown) => Promise<IteratorResult<T, void>>;
    generator[method] = (value: unknown) => {
      const released = source.release();
      return stop(value).finally(() => released);
    };
  }
  return generator;
}

/** Reads any kind of source, one item at a time and only when asked. `release` must follow. */
export class Source {
  isReleased = false;
  readonly #source: StreamSource<unknown>;
  readonly #cursor: Cursor;
  readonly #signal: AbortSignal | undefined;
  #state: "new" | "idle" | "reading" = "new";
  #arrived: Step | undefined;
  #failure: { readonly error: unknown } | undefined;
  #resume: (() => void) | undefined;

  constructor(source: StreamSource<unknown>, signal: AbortSignal | undefined) {
    this.#source = source;
    this.#signal = signal;
    this.#cursor = cursorOf(source);
    signal?.addEventListener("abort", this.#wake);
  }

  /** The next item if it is at hand. Otherwise it has been asked for, and `wait` tells when to poll again. */
  poll(): Step | undefined {
    this.throwIfAborted();
    if (this.#failure !== undefined) throw this.#failure.error;
    if (this.#arrived === undefined && this.#state !== "reading") {
      const step = this.#cursor.next();
      this.#state = "reading";
      if (this.#cursor.isSync) this.#arrive(step as Step);
      else Promise.resolve(step).then(this.#arrive, this.#fail);
    }
    const step = this.#arrived;
    this.#arrived = undefined;
    return step;
  }

  throwIfAborted(): void {
    this.#signal?.throwIfAborted();
  }

  /** Only directly after a `poll` that gave nothing. A race with the signal would leak a reaction for each item. */
  wait(): Promise<void> {
    return new Promise((resolve) => {
      this.#resume = resolve;
      if (this.#signal?.aborted) resolve();
    });
  }

  /** A source that fails to close is not reported: that would hide the reason why it was closed. */
  async release(): Promise<void> {
    if (this.isReleased) return;
    this.isReleased = true;
    this.#wake();
    this.#signal?.removeEventListener("abort", this.#wake);
    // A Node stream's iterator does not close the stream before its first read, or during one.
    const isStuck = this.#state === "reading";
    if (isStuck || this.#state === "new") (this.#source as { destroy?(): void }).destroy?.();
    const closing = (async () => this.#cursor.close())().catch(() => {});
    if (!isStuck) await closing;
  }

  readonly #wake = (): void => this.#resume?.();

  readonly #arrive = (step: Step): void => {
    this.#state = "idle";
    this.#arrived = step;
    this.#wake();
  };

  readonly #fail = (error: unknown): void => {
    this.#state = "idle";
    this.#failure = { error };
    this.#wake();
  };
}
