import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { decode, encode } from "protolink";
import { expect, test } from "vitest";
import { protocEncode } from "../support/protoc.js";
import { messagesOf } from "../support/random-message.js";
import {
  buildRoot,
  exhaustiveFile,
  type FileSpec,
  type Message,
  randomFiles,
  rootName,
  sourcesOf,
} from "../support/random-schema.js";

function textOf(file: FileSpec, type: string, value: unknown): string {
  if (type in file.messages) return `{ ${fieldsText(file, type, value as Message)} }`;
  if (type !== "string" && type !== "bytes") return Object.is(value, -0) ? "-0.0" : String(value);
  return `"${Array.from(Buffer.from(value as string), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;
}

function fieldsText(file: FileSpec, typeName: string, message: Message): string {
  const lines = file.messages[typeName].flatMap(({ name, type, mapKey, oneof }) => {
    const held = message[oneof ?? name] as Message | undefined;
    if (held === undefined || (oneof !== undefined && held.case !== name)) return [];
    if (mapKey === undefined)
      return [oneof ? held.value : held].flat().map((item) => `${name}: ${textOf(file, type, item)}`);
    return Object.entries(held).map(
      ([key, value]) => `${name} { key: ${textOf(file, mapKey, key)} value: ${textOf(file, type, value)} }`,
    );
  });
  return lines.join("\n");
}

const cases = [exhaustiveFile(), exhaustiveFile(), exhaustiveFile(), ...randomFiles(6, 4)];

test.each(cases.map((file, seed) => ({ file, seed, name: file.package })))(
  "protoc's bytes: $name, seed $seed",
  ({ file, seed }) => {
    const [message] = fc.sample(fc.noBias(messagesOf(file)), { seed, numRuns: 1 });
    const expected = protocEncode(sourcesOf([file]), rootName(file), fieldsText(file, "Root", message));
    expect(expected.length).toBeGreaterThan(0);
    for (const engine of ["auto", "interpreter"] as const) {
      const schema = buildRoot(file, { engine });
      deepStrictEqual(decode(schema, expected), message);
      deepStrictEqual(encode(schema, message, { deterministic: true }), expected);
    }
  },
);
