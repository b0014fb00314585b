import type { RegistryOptions } from "../descriptor/mapping.js";
import type { Registry } from "../descriptor/registry.js";
import { compile, registryOf } from "./compile.js";

/** The text of a .proto file, or its bytes in UTF-8 or UTF-16. */
type Source = string | Uint8Array;

type Imports = Readonly<Record<string, Source>> | ReadonlyMap<string, Source> | ((name: string) => Source | undefined);

/** The options of `parseProto`. */
export interface ParseProtoOptions extends RegistryOptions {
  /** The source's name in errors and in the registry. `"input.proto"` by default. */
  readonly fileName?: string | undefined;
  /** The files that it may import, by name. The files under google/protobuf are built in. */
  readonly imports?: Imports | undefined;
}

/** Compiles a .proto file with no file system. What protoc refuses is a `SchemaError` with its line and column. */
export function parseProto(source: Source, options: ParseProtoOptions = {}): Registry {
  const { fileName = "input.proto", imports = {}, ...registryOptions } = options;
  const read = (name: string) => (name === fileName ? source : findImport(imports, name));
  return registryOf(compile([fileName], { read }), registryOptions);
}

function findImport(imports: Imports, name: string): Source | undefined {
  if (typeof imports === "function") return imports(name);
  if (isMap(imports)) return imports.get(name);
  return Object.hasOwn(imports, name) ? imports[name] : undefined;
}

function isMap(imports: Imports): imports is ReadonlyMap<string, Source> {
  return "get" in imports && typeof imports.get === "function";
}
