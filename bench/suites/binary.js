import { equals, fromBinary } from "@bufbuild/protobuf";
import { allContenders, protolinkTypes } from "../contenders.js";
import { decodeFloor, encodeFloor } from "../floors.js";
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
  const types = await protolinkTypes(testCase, options);
  const contenders = allContenders(testCase, types, reference);
  const [subject] = contenders;
  checkRoundTrip(subject, reference);

  const message = subject.decode(subject.input);
  return {
    encode: [
      ...contenders.map(({ name, role, input, decode, encode }) => ({
        name,
        role,
        call: encode,
        input: decode?.(input),
      })),
      encodeFloor(subject.encode(message)),
    ],
    decode: [
      ...contenders.map(({ name, role, input, decode }) => ({ name, role, call: decode, input })),
      decodeFloor(message, reference.descriptor),
    ],
  };
}
