// Each contender is `{ name, role, input, decode(input), encode(message) }`, with its library's default options.
// Ratios are taken against the "subject"; of the others only a "peer" counts in the means, not a "yardstick".
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fromBinary, toBinary, toJsonString } from "@bufbuild/protobuf";
import { PbfReader, PbfWriter } from "pbf";
import { compile as compilePbf } from "pbf/compile";
import { resolve as parseForPbf } from "pbf/resolve";
import protobuf from "protobufjs";
import { decode, encode } from "protolink";
import { loadDescriptorSet } from "protolink/descriptor";
import { generatedRegistry } from "../test/conformance/generated.js";

function findProto(file, includeDirs) {
  return includeDirs.map((dir) => join(dir, file)).find(existsSync) ?? file;
}

export async function protolinkTypes({ descriptorSet }, { interpreter, generated }) {
  if (generated) return generatedRegistry(descriptorSet);
  return loadDescriptorSet(descriptorSet, interpreter ? { engine: "interpreter" } : undefined);
}

export function protolink({ type, bytes }, types) {
  const schema = types.findMessage(type);
  return {
    name: "protolink",
    role: "subject",
    input: bytes,
    decode: (input) => decode(schema, input),
    encode: (message) => encode(schema, message),
  };
}

export function protobufjs({ proto, includeDirs, type, bytes }) {
  const root = new protobuf.Root();
  root.resolvePath = (_importer, file) => findProto(file, includeDirs);
  const messageType = root.loadSync(proto).resolveAll().lookupType(type);
  return {
    name: "protobufjs",
    role: "peer",
    input: bytes,
    decode: (input) => messageType.decode(input),
    encode: (message) => messageType.encode(message).finish(),
  };
}

export function protobufEs({ bytes }, { descriptor }) {
  return {
    name: "protobuf-es",
    role: "peer",
    input: bytes,
    decode: (input) => fromBinary(descriptor, input),
    encode: (message) => toBinary(descriptor, message),
  };
}

/** pbf rounds 64-bit integers to doubles, so it does less work than the others. It is counted all the same. */
export function pbf({ proto, includeDirs, bytes }, { descriptor }) {
  const absent = { name: "pbf", role: "peer" };
  let flatName = "";
  for (let scope = descriptor; scope; scope = scope.parent) flatName = scope.name + flatName;
  try {
    const compiled = compilePbf(parseForPbf(findProto(proto, includeDirs), { paths: includeDirs }));
    const read = compiled[`read${flatName}`];
    const write = compiled[`write${flatName}`];
    const contender = {
      ...absent,
      input: bytes,
      decode: (input) => read(new PbfReader(input)),
      encode: (message) => {
        const writer = new PbfWriter();
        write(message, writer);
        return writer.finish();
      },
    };
    contender.encode(contender.decode(bytes));
    return contender;
  } catch {
    // pbf has no way to ask whether it supports a schema (groups, editions) but to try it.
    return absent;
  }
}

/** Works on the message's ProtoJSON value, so it is spared the conversion of 64-bit integers, times and bytes. */
export function json({ bytes }, { descriptor, registry }) {
  const text = toJsonString(descriptor, fromBinary(descriptor, bytes), { registry, enumAsInteger: true });
  return {
    name: "JSON",
    role: "yardstick",
    input: Buffer.from(text),
    decode: (input) => JSON.parse(input.toString()),
    encode: (value) => Buffer.from(JSON.stringify(value)),
  };
}

/** The subject comes first. */
export function allContenders(testCase, types, reference) {
  return [protolink(testCase, types), ...[protobufjs, protobufEs, pbf, json].map((make) => make(testCase, reference))];
}
