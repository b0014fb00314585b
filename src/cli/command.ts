import { readFileSync } from "node:fs";
import { type Flags, parseFlags, takesValue, UsageError, type Values } from "./flags.js";
import { report } from "./terminal.js";

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

export interface Command<F extends Flags = Flags> {
  /** What follows the command's name. */
  readonly usage: string;
  readonly description: string;
  readonly flags: F;
  readonly examples: readonly string[];
  /** Fails by throwing. */
  run(values: Values<F>, operands: string[]): void | Promise<void>;
}

/** Infers the types of the values from the flags. */
export function defineCommand<const F extends Flags>(command: Command<F>): Command<F> {
  return command;
}

const COMMON_FLAGS = {
  help: { short: "h", help: "Show this help" },
  version: { short: "v", help: "Show the version" },
} as const;

/** Runs a command as the whole of the process, and sets the exit code. */
export async function runCommand(name: string, command: Command, args: string[]): Promise<void> {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") fail(name, error);
    process.exit();
  });
  try {
    const { values, operands } = parseFlags({ ...command.flags, ...COMMON_FLAGS }, args);
    if (values.help) process.stdout.write(helpOf(name, command));
    else if (values.version) process.stdout.write(`${version()}\n`);
    else await command.run(values, operands);
  } catch (error) {
    fail(name, error);
  }
}

function fail(name: string, error: unknown): void {
  const isUsage = error instanceof UsageError;
  report(isUsage ? `${name}: ${error.message}\nSee ${name} --help.` : failureText(name, error));
  process.exitCode = isUsage ? EXIT_USAGE : EXIT_FAILURE;
}

/** A message that begins with a place stays so, for editors to follow. */
export function failureText(name: string, error: unknown): string {
  const { message, file } = error as Error & { file?: string };
  return file === undefined ? `${name}: ${message}` : message;
}

function version(): string {
  return JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version;
}

function helpOf(name: string, { usage, description, flags, examples }: Command): string {
  const options = flagTable({ ...flags, ...COMMON_FLAGS }, (long, { short }) =>
    short ? `-${short}, --${long} ` : `    --${long} `,
  );
  const shown = examples.map((example) => `  ${example}\n`).join("");
  return `Usage: ${name} ${usage}\n\n${description}\n\nOptions:\n${options}\n\nExamples:\n${shown}`;
}

/** `lead` gives what stands before a flag's value. */
export function flagTable(flags: Flags, lead: (name: string, flag: Flags[string]) => string): string {
  return table(
    Object.entries(flags).map(([name, flag]) => [
      lead(name, flag) + (takesValue(flag) ? (flag.value ?? flag.choices?.join("|")) : ""),
      flag.help,
    ]),
  );
}

export function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, text]) => `  ${term.padEnd(width)}  ${text}`).join("\n");
}
