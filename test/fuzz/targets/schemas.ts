// The two ways in for a schema: .proto text and descriptor sets. What loads must then work.
import { DecodeError, decode, EncodeError, encode, SchemaError } from "protolink";
import { loadDescriptorSet, type Registry, type RegistryOptions } from "protolink/descriptor";
import { toJsonString } from "protolink/json";
import { parseProto } from "protolink/proto";
import { toText } from "protolink/text";
import { descriptorSetOf } from "../../support/protoc.js";
import { agreedOutcome, checkSame, Finding } from "../checks.js";
import { IMPORTS, PROTO_SEEDS, PROTO_WORDS } from "../proto-seeds.js";
import { inputOf, type Target } from "../target.js";

const mappingOf = (flags: number): RegistryOptions => ({
  keepCase: (flags & 1) !== 0,
  ...(flags & 2 && { int64: "string", typedArrays: true, timestamp: "date", struct: "json" }),
});

/** Fields 1 to 4 as a varint, as an empty run and as a run that holds a field, and a group. */
const PROBE = Uint8Array.from([1, 2, 3, 4].flatMap((n) => [n * 8, 1, n * 8 + 2, 0, n * 8 + 3, n * 8 + 4]));
const PARTIAL = { allowPartial: true };

function unless(types: any[], action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (!types.some((type) => error instanceof type)) throw error;
    return false;
  }
}

/** Makes all that a registry declares, which it would otherwise do on first use. */
function makeAll(registry: Registry): void {
  for (const kind of ["message", "enum", "service", "extension"] as const) {
    for (const name of registry.names(kind).filter((name) => !name.startsWith("google.protobuf."))) {
      const made: any = registry[kind](name);
      if (kind === "message") checkSame("defaults are not plain data", made.defaults, made.defaults);
    }
  }
}

/** One input in four. Compiling a type costs several times as much as loading it. */
const isSampled = (body: Uint8Array) => body.reduce((sum, byte) => sum + byte, 0) % 4 === 0;

/** Runs one of the types on both engines. */
function useOne(load: (options: RegistryOptions) => Registry, registry: Registry, choice: number, flags: number): void {
  const names = registry.names("message").filter((name) => !name.startsWith("google.protobuf."));
  if (names.length === 0) return;
  const name = names[choice % names.length];
  const engines = [registry, load({ ...mappingOf(flags), engine: "interpreter" })].map((from) => from.message(name));
  const { value } = agreedOutcome(engines, PROBE.length, (schema) => decode(schema, PROBE, PARTIAL));
  unless([DecodeError], () => registry.options(name));
  if (value === undefined) return;
  const [bytes, others] = engines.map((schema) => encode(schema, value, PARTIAL));
  checkSame("the engines write different bytes", bytes, others);
  checkSame("what was written reads back as something else", value, decode(engines[0], bytes, PARTIAL));
  for (const print of [toJsonString, toText]) unless([EncodeError], () => print(engines[0], value, PARTIAL));
}

export function protoTarget(): Target {
  return {
    syntax: "tokens",
    maxSize: 512,
    words: PROTO_WORDS,
    seeds: () => PROTO_SEEDS.map((source, index) => inputOf(index % 2, index % 4, source)),
    check(body, choice, flags) {
      const load = (options: RegistryOptions) => parseProto(body, { ...options, imports: IMPORTS });
      let registry: Registry;
      try {
        registry = load(mappingOf(flags));
      } catch (error) {
        if (!(error instanceof SchemaError)) throw error;
        if (!(error.file && error.line >= 1 && error.column >= 1)) throw new Finding("an error has no place", error);
        return false;
      }
      makeAll(registry);
      if (isSampled(body)) useOne(load, registry, choice, flags);
      return true;
    },
  };
}

export function descriptorTarget(): Target {
  return {
    syntax: "wire",
    maxSize: 512,
    seeds: () =>
      PROTO_SEEDS.filter((source) => !source.includes("import")).map((source, index) =>
        inputOf(0, index % 4, descriptorSetOf({ m: source })),
      ),
    check(body, choice, flags) {
      const load = (options: RegistryOptions) => loadDescriptorSet(body, options);
      let registry: Registry;
      const loads = unless([DecodeError, SchemaError], () => {
        registry = load(mappingOf(flags));
        makeAll(registry);
      });
      if (loads && isSampled(body)) useOne(load, registry, choice, flags);
      return loads;
    },
  };
}
