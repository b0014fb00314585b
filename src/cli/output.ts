import { once } from "node:events";
import { closeSync, openSync, statSync, writeFileSync } from "node:fs";
import { isatty } from "node:tty";
import { type FileContent, Replacement, replaceFiles } from "../node/replace-file.js";
import { naming, unlessMissing } from "../node/system-error.js";
import { UsageError } from "./flags.js";
import { escapeControls } from "./terminal.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** `replaceFiles`, with a signal to stop put off until no temporary file is left. */
export function writeFiles(files: readonly FileContent[]): number {
  const release = (): void => {
    for (const signal of SIGNALS) process.off(signal, resend);
  };
  const resend = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, resend);
  try {
    return replaceFiles(files);
  } finally {
    // A signal that came meanwhile is delivered in the event loop's next full turn.
    setImmediate(() => setImmediate(release));
  }
}

/** Writes to a file, a pipe or a device. With no path, or `-`, that is standard output. */
export function writeBinary(path: string | undefined, content: Uint8Array): void {
  if (path === undefined || path === "-") {
    refuseTerminal(process.stdout.fd);
    process.stdout.write(content);
    return;
  }
  if (!isPipeOrDevice(path)) writeFiles([{ path, content }]);
  else writeInPlace(path, content);
}

function isPipeOrDevice(path: string): boolean {
  const stats = unlessMissing(() => statSync(path));
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

function writeInPlace(path: string, content: Uint8Array): void {
  const descriptor = openSync(path, "w");
  try {
    refuseTerminal(descriptor);
    writeFileSync(descriptor, content);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  } finally {
    closeSync(descriptor);
  }
}

function refuseTerminal(descriptor: number): void {
  if (isatty(descriptor)) throw new UsageError("the output is binary; give --out FILE, or send it to a file or a pipe");
}

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** As `writeBinary`, for output of any size. Text may go to a terminal, with its control characters escaped. */
export async function writeChunks(path: string | undefined, chunks: Chunks, kind: "binary" | "text"): Promise<void> {
  const fitFor = (descriptor: number): Chunks => {
    if (kind === "binary") refuseTerminal(descriptor);
    return isatty(descriptor) ? escaped(chunks) : chunks;
  };
  if (path === undefined || path === "-") {
    for await (const chunk of fitFor(process.stdout.fd)) {
      if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
    }
    return;
  }
  const fill = async (descriptor: number): Promise<void> => {
    try {
      for await (const chunk of fitFor(descriptor)) naming("write", path, () => writeFileSync(descriptor, chunk));
    } catch (error) {
      if (((error as Error).cause as NodeJS.ErrnoException | undefined)?.code !== "EPIPE") throw error;
    } finally {
      closeSync(descriptor);
    }
  };
  if (naming("write", path, () => isPipeOrDevice(path))) await fill(naming("write", path, () => openSync(path, "w")));
  else await replaceWith(path, fill);
}

/** Neither a failure nor a signal to stop leaves a temporary file. */
async function replaceWith(path: string, fill: (descriptor: number) => Promise<void>): Promise<void> {
  const replacement = naming("write", path, () => new Replacement(path));
  const stop = (signal: NodeJS.Signals): void => {
    replacement.discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, stop);
  try {
    await fill(naming("write", path, () => replacement.open()));
    naming("write", path, () => replacement.commit());
  } catch (error) {
    replacement.discard();
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}

async function* escaped(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder();
  for await (const chunk of chunks) yield Buffer.from(escapeControls(decoder.decode(chunk, { stream: true })));
}
