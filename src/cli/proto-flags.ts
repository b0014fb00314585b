import { delimiter } from "node:path";
import type { CompileProtoOptions } from "../node/proto-files.js";
import { UsageError, type Values } from "./flags.js";

/** For every command that reads .proto files. */
export const PROTO_FLAGS = {
  include: { short: "I", value: "DIR", multiple: true, help: "Where to find files and imports; may be repeated" },
} as const;

/** As with protoc, one `-I` may list several folders the way PATH does. */
export function includeOptions({ include = [] }: Values<typeof PROTO_FLAGS>): CompileProtoOptions {
  return { includeDirs: include.flatMap((list) => list.split(delimiter).filter(Boolean)) };
}

export function requireProtoFiles(operands: readonly string[]): void {
  if (operands.length === 0) throw new UsageError("give one or more .proto files");
}
