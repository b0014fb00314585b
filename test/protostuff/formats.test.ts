import { readFileSync } from "node:fs";
import fc from "fast-check";
import { field, type Input, type MessageSchema, message, type Output, protobuf, type Schema } from "protolink";
import { fromJsonString } from "protolink/json";
import { graph, protostuff } from "protolink/protostuff";
import { describe, expect, test } from "vitest";
import { generateFrom, workspace } from "../generate/workspace.js";
import { decodeError, encodeError, expectBytes, fromHex, onBothEngines } from "../support/bytes.js";
import { compiled } from "../support/load.js";
import { decodeOutcome } from "../support/outcome.js";

type Loose = any;

const read = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");
const sources = { "interop.proto": read("interop.proto") };
const vectors: Loose[] = JSON.parse(read("vectors.json"));
const interop = compiled(sources);
const { folder } = workspace(generateFrom(sources));
const generated = await import(`${folder}/interop_pb.ts`);

/** The message that a vector's value stands for, with its `$id` and `$ref` as shared objects. */
function build(schema: Loose, json: Loose, labels = new Map()): Loose {
  if ("$ref" in json) return labels.get(json.$ref);
  const { $id, ...rest } = json;
  const nested = schema.fields.filter((item: Loose) => item.type === "message" && item.key in rest);
  const scalars = Object.entries(rest).filter(([key]) => !nested.some((item: Loose) => item.key === key));
  const text = JSON.stringify(Object.fromEntries(scalars), (_, value) => (Object.is(value, -0) ? "-0" : value));
  const message: Loose = fromJsonString(schema, text);
  labels.set($id, message);
  for (const { key, message: target, label } of nested) {
    const child = (value: Loose) => build(target(), value, labels);
    message[key] = label === "repeated" ? rest[key].map(child) : child(rest[key]);
  }
  return message;
}

/** A tree that shows which messages are the same object. */
function shapeOf(value: Loose, seen = new Map()): unknown {
  if (Array.isArray(value)) return value.map((item) => shapeOf(item, seen));
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  if (seen.has(value)) return { same: seen.get(value) };
  seen.set(value, seen.size);
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, shapeOf(value[key], seen)]));
}

const emitted = interop.load();
const interpreted = interop.load({ engine: "interpreter" });

describe.each([
  ["loaded", (name: string) => emitted.message(name)],
  ["interpreted", (name: string) => interpreted.message(name)],
  ["generated", (name: string) => generated[name.replace("interop.", "")]],
])("Java's vectors, %s", (_, find) => {
  test.each(vectors)("$name", (vector) => {
    const schema: MessageSchema<Loose, Loose> = find(vector.type);
    const messageOf = (json: Loose) => build(emitted.message(vector.type), json);
    const value = vector.values?.map(messageOf) ?? messageOf(vector.value);
    let checked = 0;
    for (const [name, format] of Object.entries<Loose>({ protobuf, protostuff, graph })) {
      for (const form of ["", "Delimited", "List"]) {
        const hex = vector[name + form];
        if (hex === undefined) continue;
        checked++;
        expectBytes(format[`encode${form}`](schema, value), hex);
        const decoded = format[`decode${form}`](schema, fromHex(hex));
        if (name === "graph") expect(shapeOf(decoded)).toEqual(shapeOf(messageOf(vector.graphDecoded ?? vector.value)));
        else expect(decoded).toEqual(value);
      }
    }
    expect(checked).toBe(Object.keys(vector).filter((key) => /^(proto|graph$)/.test(key)).length);
  });
});

test("truncated and altered input gives a message or a DecodeError", () => {
  const inputs = vectors.flatMap((vector) =>
    [
      [vector.protostuff, protostuff.decode],
      [vector.protostuffDelimited, protostuff.decodeDelimited],
      [vector.protostuffList, protostuff.decodeList],
      [vector.graph, graph.decode],
    ].flatMap(([hex, decode]) => (hex && hex.length < 600 ? [{ type: vector.type, hex, decode }] : [])),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...inputs), edits, fc.option(fc.nat()), ({ type, hex, decode }, changes, cut) => {
      const bytes = fromHex(hex);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const input = cut === null ? bytes : bytes.subarray(0, cut % bytes.length);
      const [first, second] = [emitted, interpreted].map((types) =>
        decodeOutcome(() => shapeOf(decode(types.message(type), input))),
      );
      expect(first).toEqual(second);
    }),
    { seed: 5, numRuns: 3000 },
  );
});

onBothEngines("the protostuff format", (message) => {
  const Leaf = message("Leaf", { id: field.int32(1), text: field.string(2) });
  const Box = message("Box", { leaf: field.message(2, () => Leaf) });

  test.each([
    ["13 08 01", "truncated"],
    ["13 08 01 1c 50 07", "bad-group"],
    ["14", "bad-group"],
    ["07", "bad-tag"],
    ["13 14 16 00", "bad-tag"],
    ["12 02 08 01", "wrong-type"],
  ])("refuses %s as %s", (hex, code) => {
    expect(decodeError(() => protostuff.decode(Box, fromHex(hex))).code).toBe(code);
  });

  test.each([
    ["03 08 01 07", "truncated", "Box[1]"],
    ["01 13 14", "truncated", "Box[0]"],
    ["ff ff ff ff 0f 07", "truncated", "Box"],
    ["01 07 07", "trailing-bytes", "Box"],
    ["02 07 13 07 14 07", "bad-tag", "Box[1].leaf"],
  ])("refuses the list %s as %s", (hex, code, path) => {
    expect(decodeError(() => protostuff.decodeList(Box, fromHex(hex)))).toMatchObject({ code, path });
  });

  test("reads a count of 0, and writes any iterable", () => {
    expect(protostuff.decodeList(Leaf, fromHex("00"))).toEqual([]);
    expectBytes(protostuff.encodeList(Leaf, new Set([{ id: 1 }, {}])), "02 08 01 07 07");
  });

  test("reads Java's surrogates, and no other invalid UTF-8", () => {
    const lenient = emitted.message<Loose, Loose>("interop.Leaf");
    for (const format of [protostuff, graph]) {
      expect(format.decode(Leaf, fromHex("12 06 ed a0 bd ed b8 80")).text).toBe("😀");
      expect(format.decode(Leaf, fromHex("12 07 61 ed a0 bd ed 9f bf")).text).toBe("a\ud83d\ud7ff");
      expect(format.decode(lenient, fromHex("12 06 ed a0 bd ed b8 80")).label).toBe("😀");
      expect(decodeError(() => format.decode(Leaf, fromHex("12 04 ed a0 bd ff"))).code).toBe("bad-utf8");
      expectBytes(format.encode(Leaf, { text: "\ud83d" }), "12 03 ef bf bd");
    }
    expect(decodeError(() => protobuf.decode(Leaf, fromHex("12 03 ed a0 bd"))).code).toBe("bad-utf8");
  });

  test("keeps unknown groups", () => {
    expectBytes(protostuff.encode(Box, protostuff.decode(Box, fromHex("7b 0b 0c 7c"))), "7b 0b 0c 7c");
  });

  test("merges, unless the input is broken", () => {
    const into = protostuff.decode(Box, fromHex("13 08 01 14"));
    decodeError(() => protostuff.mergeFrom(Box, fromHex("13 08 02"), into));
    expect(protostuff.mergeFrom(Box, fromHex("13 12 01 61 14"), into)).toEqual({ leaf: { id: 1, text: "a" } });
  });

  test("leaves protobuf as it was, even after an error", () => {
    encodeError(() => protostuff.encode(Box, { leaf: { id: 0.5 } }));
    expectBytes(protobuf.encode(Box, { leaf: { id: 1 } }), "12 02 08 01");
  });

  test("frames the tokens of a hand-written schema", () => {
    const Manual: Schema<{ id: number }> = {
      typeName: "Manual",
      newMessage: () => ({ id: 0 }),
      writeTo(output: Output, { id }) {
        const token = output.start(2);
        output.writeInt32(1, id);
        output.end(token);
      },
      mergeFrom(input: Input, value) {
        while (input.readFieldNumber() !== 0) value.id = input.readMessage(Leaf).id;
      },
    };
    expectBytes(protostuff.encodeList(Manual, [{ id: 150 }]), "01 13 08 96 01 14 07");
    expect(protostuff.decodeList(Manual, fromHex("01 13 08 96 01 14 07"))).toEqual([{ id: 150 }]);
  });
});

test.each(["auto", "interpreter"])("a packed field is written one tag to an element, as Java does (%s)", (engine) => {
  const Numbers = message("Numbers", { values: field.int32(3).repeated() }, { engine });
  for (const format of [protostuff, graph]) {
    expect([...format.encode(Numbers, { values: [1, 2] })]).toEqual([0x18, 1, 0x18, 2]);
    expect(format.decode(Numbers, Uint8Array.of(0x1a, 2, 1, 2)).values).toEqual([1, 2]);
  }
});
