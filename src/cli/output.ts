import { closeSync, openSync, statSync, writeFileSync } from "node:fs";
import { isatty } from "node:tty";
import { type FileContent, replaceFiles } from "../node/replace-file.js";
import { unlessMissing } from "../node/system-error.js";
import { UsageError } from "./flags.js";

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
  const stats = unlessMissing(() => statSync(path));
  if (stats === undefined || stats.isFile() || stats.isDirectory()) writeFiles([{ path, content }]);
  else writeInPlace(path, content);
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
