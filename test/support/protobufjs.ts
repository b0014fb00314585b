// protobufjs as the independent implementation, taking and giving messages in protolink's form.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createContext, runInContext } from "node:vm";
import type * as Protobuf from "protobufjs";
import { type FieldSpec, type FileSpec, type Message, protoText, rootName } from "./random-schema.js";

const require = createRequire(import.meta.url);
const Long = createRequire(require.resolve("protobufjs"))("long");

/** It compiles its codecs with `Function`, which a context of its own allows even where this one does not. */
function load(): typeof Protobuf {
  const context = createContext({ Uint8Array, TextDecoder, TextEncoder });
  runInContext("globalThis.self = globalThis", context);
  runInContext(readFileSync(require.resolve("protobufjs/dist/protobuf.js"), "utf8"), context);
  context.protobuf.util.Long = Long;
  context.protobuf.configure();
  return context.protobuf;
}

export const protobufjs = load();

const isUnsigned = (type: string) => type === "uint64" || type === "fixed64";

function mapEntries(map: unknown, convert: (key: string, value: unknown) => [string, unknown]): Message {
  return Object.fromEntries(Object.entries(map as Message).map(([key, value]) => convert(key, value)));
}

/** The codec of the file's `Root`. */
export function protobufjsRoot(file: FileSpec) {
  const Root = protobufjs.parse(protoText(file), { keepCase: true }).root.resolveAll().lookupType(rootName(file));

  function eachValue({ label, type }: FieldSpec, held: unknown, convert: (type: string, value: unknown) => unknown) {
    if (label === "map") return mapEntries(held, (key, value) => [key, convert(type, value)]);
    if (label === "repeated" || label === "packed") return Array.from(held as [], (value) => convert(type, value));
    return convert(type, held);
  }

  function toTheirs(type: string, value: unknown): unknown {
    if (typeof value === "bigint") return Long.fromString(String(value), isUnsigned(type));
    if (!(type in file.messages)) return value;
    const theirs: Message = {};
    for (const spec of file.messages[type]) {
      const chosen = (value as Message)[spec.oneof ?? spec.name] as Message | undefined;
      const held = spec.oneof === undefined ? chosen : chosen?.case === spec.name ? chosen.value : undefined;
      if (held !== undefined) theirs[spec.name] = eachValue(spec, held, toTheirs);
    }
    return theirs;
  }

  /** A 64-bit key comes back as its eight bytes. */
  function toOurKey(type: string, key: string): string {
    return type.endsWith("64") ? String(protobufjs.util.longFromHash(key, isUnsigned(type))) : key;
  }

  function toOurs(type: string, value: unknown): unknown {
    if (type.endsWith("64")) return BigInt(String(value));
    if (type === "bytes") return Uint8Array.from(value as Uint8Array);
    if (!(type in file.messages)) return value;
    const ours: Message = {};
    for (const spec of file.messages[type]) {
      const { name, label, oneof, mapKey } = spec;
      if (/optional|required|oneof/.test(label) && !Object.hasOwn(value as Message, name)) continue;
      let held = eachValue(spec, (value as Message)[name], toOurs);
      if (mapKey !== undefined) held = mapEntries(held, (key, entry) => [toOurKey(mapKey, key), entry]);
      ours[oneof ?? name] = oneof === undefined ? held : { case: name, value: held };
    }
    return ours;
  }

  return {
    encode: (message: Message) => Uint8Array.from(Root.encode(toTheirs("Root", message) as Message).finish()),
    decode: (bytes: Uint8Array) => toOurs("Root", Root.decode(bytes)),
  };
}
