import { create, toBinary } from "@bufbuild/protobuf";
import { declareType, PROTO_HEADER, withFiles } from "../many-types.js";
import { valueFor } from "../payloads/shapes.js";
import { compileDescriptorSet } from "../protoc.js";
import { Random } from "../random.js";
import { loadReference } from "../reference.js";
import { prepare as prepareBinary } from "./binary.js";

/** Each has another nested in it. */
const OTHER_TYPES = 200;
const CALLS_PER_TYPE = 200;
/** Of input. Its results outlast several scavenges, after which V8 may allocate their like in the old generation. */
const KEPT_BYTES = 4 << 20;

/** Exported, so that it lives as long as the process. */
export const keptAlive = [];

async function loadOtherTypes(options) {
  // An instance of its own, so that only the libraries' call sites see many types, and not the benchmark's.
  const { allContenders, protolinkTypes } = await import("../contenders.js?other-types");
  const protos = Array.from({ length: OTHER_TYPES }, (_, index) => `type${index}.proto`);
  const files = Object.fromEntries(protos.map((proto, index) => [proto, PROTO_HEADER + declareType(index)]));
  files["all.proto"] = PROTO_HEADER + protos.map((proto) => `import public "${proto}";\n`).join("");

  return withFiles(files, async (folder) => {
    const includeDirs = [folder];
    const descriptorSet = compileDescriptorSet("all.proto", includeDirs);
    const { registry } = loadReference({ descriptorSet, type: "many.Type0" });
    const types = await protolinkTypes({ descriptorSet }, options);
    const random = new Random("other types");
    return protos.flatMap((proto, index) => {
      const type = `many.Type${index}`;
      const descriptor = registry.getMessage(type);
      const value = valueFor(random, { fieldKind: "message", message: descriptor });
      const bytes = Buffer.from(toBinary(descriptor, create(descriptor, value)));
      return allContenders({ proto, includeDirs, type, bytes }, types, { descriptor, registry });
    });
  });
}

/** The binary suite, in a process where every library has used hundreds of types and has filled a cache. */
export async function prepare(testCase, options) {
  const others = (await loadOtherTypes(options)).filter(({ decode }) => decode);
  for (let call = 0; call < CALLS_PER_TYPE; call++) {
    for (const { input, decode, encode } of others) encode(decode(input));
  }
  keptAlive.push(others);

  const { encode, decode } = await prepareBinary(testCase, options);
  // V8 decides on the old generation for each allocation site apart, so here a floor would bound nothing.
  const withoutFloor = (entrants) => entrants.filter(({ name }) => name !== "floor");
  const races = { encode: withoutFloor(encode), decode: withoutFloor(decode) };
  const length = Math.ceil(KEPT_BYTES / Math.max(testCase.bytes.length, 16));
  for (const { call, input } of races.decode) {
    if (call) keptAlive.push(Array.from({ length }, () => call(input)));
  }
  return races;
}
