import type { RegistryOptions } from "../descriptor/mapping.js";
import { FileSet } from "../descriptor/protos.js";
import type { Registry } from "../descriptor/registry.js";
import { encode } from "../formats/encode.js";
import { registryOf } from "../proto/compile.js";
import { type CompileProtoOptions, type ProtoPaths, readProtoFiles } from "./proto-files.js";

/** The options of `loadProto`: where files are found, and how their types appear in messages. */
export interface LoadProtoOptions extends CompileProtoOptions, RegistryOptions {}

/** Loads .proto files and their imports. Each is a path on disk, or one relative to an include folder. */
export function loadProto(files: ProtoPaths, { includeDirs, ...options }: LoadProtoOptions = {}): Registry {
  return registryOf(readProtoFiles(files, { includeDirs }).files, options);
}

/** The FileDescriptorSet of .proto files and their imports, as `protoc --include_imports --retain_options` has it. */
export function compileProto(files: ProtoPaths, { includeDirs }: CompileProtoOptions = {}): Uint8Array<ArrayBuffer> {
  return encode(FileSet, { file: readProtoFiles(files, { includeDirs }).files });
}
