import { readFileSync } from "node:fs";
import { loadDescriptorSet } from "../descriptor/load.js";
import type { Registry } from "../descriptor/registry.js";
import { loadProto } from "../node/load-proto.js";
import { reasonOf } from "../node/system-error.js";
import { UsageError, type Values } from "./flags.js";
import { includeOptions, PROTO_FLAGS } from "./proto-flags.js";

/** For every command that works on messages of a schema. */
export const SCHEMA_FLAGS = {
  proto: { short: "p", value: "FILE", multiple: true, help: "A .proto file of the schema; may be repeated" },
  ...PROTO_FLAGS,
  "descriptor-set": { value: "FILE", help: "The schema as a binary FileDescriptorSet, instead of --proto" },
} as const;

/** The types that the flags name. Giving none is a usage error. */
export function loadRegistry(values: Values<typeof SCHEMA_FLAGS>): Registry {
  const { proto, "descriptor-set": set } = values;
  if (proto !== undefined && set !== undefined) throw new UsageError("--proto and --descriptor-set do not go together");
  if (proto !== undefined) return loadProto(proto, includeOptions(values));
  if (set === undefined) throw new UsageError("give the schema, as --proto FILE or --descriptor-set FILE");
  if (set.endsWith(".proto")) throw new UsageError("--descriptor-set takes a compiled set; give a .proto as --proto");
  try {
    return loadDescriptorSet(readFileSync(set));
  } catch (cause) {
    throw new Error(`cannot read the descriptor set ${set}: ${reasonOf(cause)}`, { cause });
  }
}
