import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decode, encode, field, mergeFrom, message, protobuf } from "protolink";
import { serviceDefinition } from "protolink/grpc";
import { fromJson, fromJsonString, json } from "protolink/json";
import { readMessages, writeMessages } from "protolink/node";
import { parseProto } from "protolink/proto";
import { graph, protostuff } from "protolink/protostuff";
import { decodeStream, encodeStream, streamField } from "protolink/stream";
import { fromText, text } from "protolink/text";
import { describe, expect, onTestFinished, test } from "vitest";
import { generateFrom, workspace } from "../generate/workspace.js";
import { decodeError, fromHex } from "../support/bytes.js";
import { load, sources } from "./schemas.js";

const registry = load();
const M = registry.message("M");
const generated = workspace(generateFrom(sources));
const FORMATS = Object.entries({ protobuf, protostuff, graph, json, text });
const NO_BYTES = new Uint8Array(0);

/** Passes at `count`, and returns the error for one fewer. */
function expectCount(count, read) {
  expect(read({ maxObjects: count })).toEqual(read({}));
  const error = decodeError(() => read({ maxObjects: count - 1 }));
  expect(error.code).toBe("too-large");
  expect(error.reason).toContain(`maxObjects (${count - 1})`);
  return error;
}

describe.each([
  ["compiled", async () => M],
  ["interpreted", async () => load({ engine: "interpreter" }).message("M")],
  ["generated", async () => (await generated.import("m_pb.ts")).M],
])("a %s schema", (_, getSchema) => {
  test.each([
    ["nested messages", { list: [{}, { m: {} }] }, 4, "M.list[1].m"],
    ["groups", { part: [{}, {}] }, 3, "M.part[1]"],
    ["map entries", { counts: { a: 1, b: 2 } }, 3, "M.counts"],
    ["the messages of a map", { children: { 7: {} } }, 3, 'M.children["7"]'],
    ["bytes values", { blobs: [NO_BYTES, NO_BYTES] }, 3, "M.blobs[1]"],
    ["no number and no string", { numbers: [1, 2, 3], text: "a" }, 1, "M"],
  ])("counts %s alike in each format", async (_, value, count, path) => {
    const schema = await getSchema();
    for (const [name, format] of FORMATS) {
      const bytes = format.encode(schema, value);
      expect(expectCount(count, (options) => format.decode(schema, bytes, options)).path, name).toContain(path);
    }
  });

  test.each([
    ["unknown fields", "7801 7801", 3, "M.#15", 4],
    ["numbers that a closed enum lacks", "4005 4202 0505", 4, "M.kinds", 6],
    ["the message that an entry leaves out", "2a00", 3, "M.children", 2],
    ["each part of a message", "0a00 0a00", 3, "M.m", 3],
  ])("counts %s", async (_, hex, count, path, offset) => {
    const schema = await getSchema();
    expect(expectCount(count, (options) => decode(schema, fromHex(hex), options))).toMatchObject({ path, offset });
  });

  test("does not count the unknown fields that it discards", async () => {
    const schema = await getSchema();
    expectCount(1, (options) => decode(schema, fromHex("7801 7a00"), { ...options, discardUnknown: true }));
  });
});

test("a hand-written schema is under the cap too", () => {
  const Blobs = {
    typeName: "Blobs",
    newMessage: () => [],
    writeTo: () => {},
    mergeFrom(input, list) {
      for (let number = input.readFieldNumber(); number !== 0; number = input.readFieldNumber()) {
        list.push(number === 1 ? input.readMessage(Blobs) : input.readBytes());
      }
    },
  };
  expectCount(3, (options) => decode(Blobs, fromHex("0a02 1200"), options));
});

test("JSON and text count a Struct's values, an Any's content, and an extension that lands in $unknown", () => {
  const Bare = message("M", { m: field.message(1, () => Bare) });
  expectCount(6, (options) => fromJson(M, { struct: { a: [1] } }, options));
  expectCount(4, (options) => fromJsonString(M, '{"any":{"@type":"x/M","m":{}}}', { ...options, registry }));
  expectCount(4, (options) => fromText(M, "any { [x/M] { m {} } }", { ...options, registry }));
  expectCount(3, (options) => fromJsonString(Bare, '{"[extra]":[1,2]}', { ...options, registry }));
  expectCount(3, (options) => fromText(Bare, "[extra]: [1, 2]", { ...options, registry }));
  expect(expectCount(3, (options) => fromText(M, "\n children {}", options))).toMatchObject({ line: 2 });
});

test.each([protobuf, protostuff])("a list in $mediaType has one cap for all its messages", (format) => {
  const bytes = format.encodeList(M, [{}, { m: {} }, {}]);
  expect(expectCount(4, (options) => format.decodeList(M, bytes, options)).path).toBe("M[2]");
});

test.each(FORMATS)("a merge from %s that is over the cap changes nothing", (_, format) => {
  const into = decode(M, NO_BYTES);
  const bytes = format.encode(M, { list: [{}, {}] });
  expect(decodeError(() => format.mergeFrom(M, bytes, into, { maxObjects: 2 })).code).toBe("too-large");
  expect(format.mergeFrom(M, bytes, into, { maxObjects: 3 }).list).toHaveLength(2);
});

test("streams, files and gRPC apply the cap to each message", async () => {
  const messages = [{ m: {} }, { m: {} }, { m: { m: {} } }];
  const options = { maxObjects: 2 };
  const expectThirdRefused = (items) =>
    expect(async () => {
      for await (const _ of items);
    }).rejects.toMatchObject({ code: "too-large", index: 2 });
  for (const format of [protobuf, protostuff, graph, json]) {
    await expectThirdRefused(decodeStream(M, encodeStream(M, messages, { format }), { ...options, format }));
  }
  await expectThirdRefused(streamField(M, "list", encode(M, { list: messages }), options));

  const folder = mkdtempSync(join(tmpdir(), "protolink-limits-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await writeMessages(M, join(folder, "m.gz"), messages);
  await expectThirdRefused(readMessages(M, join(folder, "m.gz"), options));

  const service = parseProto("message M { optional M m = 1; } service S { rpc Get(M) returns (M); }").service("S");
  const { requestDeserialize } = serviceDefinition(service, options).get;
  expect(decodeError(() => requestDeserialize(encode(M, messages[2]))).code).toBe("too-large");
});

test.each([-1, 1.5, Number.NaN, "5"])("a cap of %o is a RangeError, not the absence of one", (maxObjects) => {
  for (const [, format] of FORMATS)
    expect(() => format.decode(M, format.encode(M, {}), { maxObjects })).toThrow(RangeError);
  expect(() => mergeFrom(M, NO_BYTES, {}, { maxObjects })).toThrow(RangeError);
});
