import { deepStrictEqual, ok } from "node:assert";
import fc from "fast-check";
import { decode, encode } from "protolink";
import { describe, expect, test } from "vitest";
import { decodeOutcome } from "../support/outcome.js";
import { messagesOf } from "../support/random-message.js";
import { buildRoot, exhaustiveFile, type FieldSpec, rootName } from "../support/random-schema.js";

const file = exhaustiveFile();
const compiled = buildRoot(file);
const interpreted = buildRoot(file, { engine: "interpreter" });

function check(bytes: Uint8Array, schemas = [compiled, interpreted]) {
  const [first, second] = schemas.map((schema) => decodeOutcome(() => decode(schema, bytes)));
  deepStrictEqual(first, second);
  const { error } = first;
  if (error) ok(error.offset >= 0 && error.offset <= bytes.length && error.path.startsWith(rootName(file)), error.text);
  return first;
}

test("every truncation of a message with every kind of field gives a message or a DecodeError", () => {
  const [message] = fc.sample(messagesOf(file, { small: true, depth: 1 }), { seed: 5, numRuns: 1 });
  const bytes = encode(compiled, message);
  const codes = Array.from(bytes, (_, length) => check(bytes.subarray(0, length)).error?.code);
  expect(codes).toContain("truncated");
  expect(codes).toContain(undefined);
});

// Each error costs a stack trace, so the samples are short, and each has a schema of just its own fields.
const samples: [name: string, fields: Omit<FieldSpec, "name" | "number">[], values: unknown[]][] = [
  [
    "scalars",
    ["sint64", "float", "string", "Closed"].map((type) => ({ type, label: "optional" })),
    [-300n, 1.5, "é", 2],
  ],
  [
    "lists",
    [
      { type: "uint32", label: "packed" },
      { type: "fixed32", label: "packed" },
      { type: "Closed", label: "packed" },
      { type: "bytes", label: "repeated" },
    ],
    [[300], [1], [2], [Uint8Array.of(1)]],
  ],
  [
    "maps",
    [
      { type: "Leaf", label: "map", mapKey: "string" },
      { type: "Closed", label: "map", mapKey: "int64" },
    ],
    [{ k: { f1: 1 } }, { 1: 2 }],
  ],
  [
    "messages and groups",
    [
      { type: "Leaf", label: "repeated", group: true },
      { type: "Leaf", label: "optional" },
    ],
    [[{ f1: 1, f3: { f1: 2 } }], { f1: 3 }],
  ],
];

describe.each(samples)("%s", (_, drafts, values) => {
  const Root = drafts.map((draft, index) => ({ ...draft, name: `f${index + 1}`, number: index + 1 }));
  const sampleFile = { ...file, messages: { ...file.messages, Root } };
  const schemas = [buildRoot(sampleFile), buildRoot(sampleFile, { engine: "interpreter" })];
  const bytes = encode(schemas[0], Object.fromEntries(Root.map(({ name }, index) => [name, values[index]])));

  test("every truncation and single-byte change gives a message or a DecodeError, the same on both engines", () => {
    let failures = 0;
    for (let at = 0; at < bytes.length; at++) {
      check(bytes.subarray(0, at), schemas);
      for (let byte = 0; byte < 256; byte++) if (check(bytes.with(at, byte), schemas).error) failures++;
    }
    expect(failures).toBeGreaterThan(0);
    expect(failures).toBeLessThan(bytes.length * 255);
  });
});
