import { deepStrictEqual } from "node:assert";
import * as es from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { decode, encode, field, message } from "protolink";
import { fromJson, fromJsonString, toJson, toJsonString } from "protolink/json";
import { expect, test } from "vitest";
import { encodeOutcome } from "../../support/outcome.js";
import { messagesOf } from "../../support/random-message.js";
import { buildRoot, compileFiles, exhaustiveFile, randomFiles, rootName } from "../../support/random-schema.js";

const files = [exhaustiveFile(), ...randomFiles(6, 21)];
const reference = es.createFileRegistry(es.fromBinary(FileDescriptorSetSchema, compileFiles(files)));

/** Leaves out where protobuf-es loses data: the sign of -0, a `__proto__` key and a leading byte-order mark. */
function portable(value: unknown): unknown {
  if (typeof value === "string") return value.replace(/^\ufeff+/, "");
  if (typeof value !== "object" || value instanceof Uint8Array) return Object.is(value, -0) ? 0 : value;
  if (Array.isArray(value)) return value.map(portable);
  const entries = Object.entries(value as object).filter(([key]) => key !== "__proto__");
  return Object.fromEntries(entries.map(([key, item]) => [portable(key), portable(item)]));
}

test.each(files)("$package survives JSON, whatever the options", (file) => {
  const schema = buildRoot(file);
  const flag = fc.boolean();
  const options = fc.record({ protoNames: flag, enumNumbers: flag, writeZeros: flag, indent: fc.nat(2) });
  const property = fc.property(messagesOf(file), options, (value, options) => {
    deepStrictEqual(fromJsonString(schema, toJsonString(schema, value, options)), value);
    deepStrictEqual(fromJson(schema, toJson(schema, value, options)), value);
  });
  fc.assert(property, { seed: 1, numRuns: 12, endOnFailure: true });
});

test.each(files)("$package means the same to protobuf-es, both ways", (file) => {
  const schema = buildRoot(file);
  const descriptor = reference.getMessage(rootName(file)) as es.DescMessage;
  const property = fc.property(messagesOf(file).map(portable), (value) => {
    const theirs = es.toJsonString(descriptor, es.fromBinary(descriptor, encode(schema, value)));
    deepStrictEqual(fromJsonString(schema, theirs), value);
    deepStrictEqual(Object.keys(toJson(schema, value) as object).sort(), Object.keys(JSON.parse(theirs)).sort());
    const read = es.fromJsonString(descriptor, toJsonString(schema, value));
    deepStrictEqual(decode(schema, es.toBinary(descriptor, read)), value);
  });
  fc.assert(property, { seed: 2, numRuns: 12, endOnFailure: true });
});

test("a wrong value is refused exactly as encode refuses it", () => {
  const [file] = files;
  const schema = buildRoot(file);
  const options = { allowPartial: true };
  const wrong = [
    null,
    "",
    "x",
    0,
    -1,
    0.5,
    1e39,
    2n ** 64n,
    true,
    [],
    [null],
    {},
    { k: null },
    { case: "z" },
    new Date(0),
  ];
  for (const key of new Set([...schema.fields.map(({ oneof, key }) => oneof ?? key), "$unknown"])) {
    for (const value of wrong) {
      const { error } = encodeOutcome(() => encode(schema, { [key]: value }, options));
      deepStrictEqual(encodeOutcome(() => toJsonString(schema, { [key]: value }, options)).error, error);
    }
  }
});

test("numbers print in their shortest form, and read as JSON.parse reads them", () => {
  const M = message("M", { f: field.float(1).optional(), d: field.double(2).optional() });
  const decimal = fc.tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(16));
  const property = fc.property(fc.noBias(decimal), ([integer, dropped, places]) => {
    const d = Number(`${Math.trunc(integer / 10 ** dropped)}e-${places}`);
    const f = Math.fround(d);
    const length = [1, 2, 3, 4, 5, 6, 7, 8, 9].find((digits) => Math.fround(Number(f.toPrecision(digits))) === f);
    const text = JSON.stringify({ f: Number(f.toPrecision(length)), d });
    deepStrictEqual([toJsonString(M, { f, d }), fromJsonString(M, text)], [text, { f, d }]);
  });
  fc.assert(property, { seed: 3, numRuns: 10000 });
});

test("text is valid exactly when JSON.parse says so", () => {
  const M = message("M", {});
  const pieces = [...'{}[],:"\\-+.0e1 \n', "null", "true", '"a"', '"a":', "\\u00e9", "\\n"];
  const succeeds = (action: () => unknown) => {
    try {
      return Boolean(action());
    } catch (error) {
      expect((error as Error).name).toMatch(/^(Decode|Syntax)Error$/);
      return false;
    }
  };
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 5 }), (parts) => {
    const text = `{"x":${parts.join("")}}`;
    return succeeds(() => fromJsonString(M, text, { ignoreUnknownFields: true })) === succeeds(() => JSON.parse(text));
  });
  fc.assert(property, { seed: 4, numRuns: 4000 });
});
