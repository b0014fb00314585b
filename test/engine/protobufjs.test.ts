import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { decode, encode } from "protolink";
import { test } from "vitest";
import { protobufjsRoot } from "../support/protobufjs.js";
import { messagesOf } from "../support/random-message.js";
import { buildRoot, exhaustiveFile, randomFiles } from "../support/random-schema.js";

const cases = [exhaustiveFile(), ...randomFiles(40, 2)].map((file, seed) => ({ file, seed, name: file.package }));

test.each(cases)("protobufjs and protolink read each other's bytes: $name", ({ file, seed }) => {
  const ours = buildRoot(file);
  const theirs = protobufjsRoot(file);
  const property = fc.property(messagesOf(file), (message) => {
    deepStrictEqual(theirs.decode(encode(ours, message)), message);
    deepStrictEqual(decode(ours, theirs.encode(message)), message);
  });
  fc.assert(property, { seed, numRuns: 15, endOnFailure: true });
});
