// Compiles the same sources here and with protoc.
import { fromBinary, toJson } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { encode, SchemaError } from "protolink";
import { expect } from "vitest";
import { FileSet } from "../../src/descriptor/protos.js";
import { type CompileOptions, compile } from "../../src/proto/compile.js";
import { descriptorSetOf, type Sources } from "../support/protoc.js";

export function ourSetOf(sources: Sources, options?: CompileOptions) {
  return encode(FileSet, { file: compile(Object.keys(sources), { read: (name) => sources[name] }, options) });
}

export function expectSameDescriptors(sources: Sources, flags: string[] = []) {
  const theirs = descriptorSetOf(sources, ["--include_imports", "--retain_options", ...flags]);
  const ours = ourSetOf(sources);
  if (Buffer.compare(ours, theirs) === 0) return;
  // JSON shows most differences better than bytes do.
  const readable = (set: Uint8Array) => toJson(FileDescriptorSetSchema, fromBinary(FileDescriptorSetSchema, set));
  expect(readable(ours)).toEqual(readable(theirs));
  expect(Buffer.from(ours).toString("hex")).toBe(Buffer.from(theirs).toString("hex"));
}

export function refusalOf(action: () => unknown): SchemaError {
  try {
    action();
  } catch (error) {
    if (error instanceof SchemaError) return error;
    throw error;
  }
  throw new Error("it was accepted");
}

/** Our error, having checked that protoc refuses the sources too. */
export function sharedRefusalOf(sources: Sources): SchemaError {
  expect(() => descriptorSetOf(sources)).toThrow(/\.proto:/);
  return refusalOf(() => ourSetOf(sources));
}
