import { equals, fromBinary } from "@bufbuild/protobuf";
import { json, pbf, protobufEs, protobufjs, protolink, protolinkTypes } from "../contenders.js";
import { loadReference } from "../reference.js";

function checkRoundTrip({ input, decode, encode }, { descriptor, registry }) {
  const before = fromBinary(descriptor, input);
  const after = fromBinary(descriptor, encode(decode(input)));
  if (!equals(descriptor, before, after, { registry, extensions: true, unknown: true })) {
    throw new Error(`protolink's round trip changed the ${descriptor.typeName}`);
  }
}

/**
 * Gives the entrants of each operation's race, as `race` in timing.js takes them. The report needs the same
 * names in the same order for every case and operation, with one "subject" and at least one "peer" running.
 */
export async function prepare(testCase, options) {
  const reference = loadReference(testCase);
  const subject = protolink(testCase, await protolinkTypes(testCase, options));
  checkRoundTrip(subject, reference);

  const contenders = [subject, ...[protobufjs, protobufEs, pbf, json].map((make) => make(testCase, reference))];
  return {
    encode: contenders.map(({ name, role, input, decode, encode }) => ({
      name,
      role,
      call: encode,
      input: decode?.(input),
    })),
    decode: contenders.map(({ name, role, input, decode }) => ({ name, role, call: decode, input })),
  };
}
