import type { RegistryOptions } from "../descriptor/mapping.js";
import { FileSet } from "../descriptor/protos.js";
import type { Registry } from "../descriptor/registry.js";
import { encode } from "../formats/encode.js";
import { registryOf } from "../proto/compile.js";
import { type IncludeOptions, type Paths, readProtoFiles } from "./proto-files.js";

/** Where files are found, and how their types appear in messages. */
export interface LoadOptions extends IncludeOptions, RegistryOptions {}

/** Loads .proto files and their imports. Each is a path on disk, or one relative to an include folder. */
export function loadProto(files: Paths, { includeDirs, ...options }: LoadOptions = {}): Registry {
  return registryOf(readProtoFiles(files, { includeDirs }).files, options);
}

/** The FileDescriptorSet of .proto files and their imports, as `protoc --include_imports --retain_options` has it. */
export function compileProto(files: Paths, { includeDirs }: IncludeOptions = {}): Uint8Array<ArrayBuffer> {
  return encode(FileSet, { file: readProtoFiles(files, { includeDirs }).files });
}
