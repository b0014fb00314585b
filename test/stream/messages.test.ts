import { PassThrough, Readable } from "node:stream";
import fc from "fast-check";
import { DecodeError, field, message, protobuf } from "protolink";
import { json } from "protolink/json";
import { graph, protostuff } from "protolink/protostuff";
import { decodeStream, encodeStream, formatFor } from "protolink/stream";
import { describe, expect, test } from "vitest";
import { fromHex } from "../support/bytes.js";
import { protobufjs } from "../support/protobufjs.js";
import { chunkSizes, collect, cut, drain, joined, RUNS } from "./chunks.js";

const Row = message("Row", { id: field.int32(1), name: field.string(2), data: field.bytes(3) });
const row = (id: number, name = "") => ({ id, name, data: new Uint8Array(0) });
const rows = fc.array(
  fc.record(
    { id: fc.integer(), name: fc.string({ unit: "binary" }), data: fc.uint8Array({ maxLength: 200, size: "max" }) },
    { noNullPrototype: true },
  ),
);

describe.each(Object.entries({ protobuf, protostuff, graph, json }))("%s", (_name, format) => {
  test("messages survive any cutting, and a source that reuses its chunk", () =>
    fc.assert(
      fc.asyncProperty(rows, chunkSizes, async (sent, sizes) => {
        const bytes = await joined(encodeStream(Row, sent, { format }));
        expect(await collect(decodeStream(Row, cut(bytes, sizes), { format }))).toEqual(sent);
      }),
      RUNS,
    ));

  test("a stream cut inside a message yields those before it, and says where", () =>
    fc.assert(
      fc.asyncProperty(rows, chunkSizes, fc.nat(), async (sent, sizes, place) => {
        const whole = await joined(encodeStream(Row, sent, { format }));
        const last = await joined(encodeStream(Row, [row(-1, 'é"}😀'.repeat(20))], { format }));
        const bytes = Buffer.concat([whole, last.subarray(0, 1 + (place % (last.length - 2)))]);
        const { items, error } = await drain(decodeStream(Row, cut(bytes, sizes), { format }));
        expect(items).toEqual(sent);
        expect(error).toBeInstanceOf(DecodeError);
        const where = format === json ? { line: sent.length + 1 } : { offset: whole.length };
        expect(error).toMatchObject({ code: "truncated", index: sent.length, ...where });
      }),
      RUNS,
    ));

  test("a message over the limit is refused in both directions", async () => {
    const sent = [row(1), row(2, "x".repeat(200))];
    const size = format.encode(Row, sent[1]).length;
    const bytes = await joined(encodeStream(Row, sent, { format, maxMessageSize: size }));
    expect(await collect(decodeStream(Row, bytes, { format, maxMessageSize: size }))).toEqual(sent);
    const options = { format, maxMessageSize: size - 1 };
    const refusal = { items: { length: 1 }, error: { code: "too-large", path: "Row[1]" } };
    expect(await drain(decodeStream(Row, bytes, options))).toMatchObject(refusal);
    expect(await drain(encodeStream(Row, sent, options))).toMatchObject(refusal);
  });
});

test("protobufjs reads our streams, and we read its own", () => {
  const source = 'syntax = "proto3"; message Row { int32 id = 1; string name = 2; bytes data = 3; }';
  const Theirs = protobufjs.parse(source).root.lookupType("Row");
  return fc.assert(
    fc.asyncProperty(rows, chunkSizes, async (sent, sizes) => {
      const theirs = Buffer.concat(sent.map((one) => Theirs.encodeDelimited(one).finish()));
      expect(await collect(decodeStream(Row, cut(theirs, sizes)))).toEqual(sent);
      const reader = protobufjs.Reader.create(await joined(encodeStream(Row, sent)));
      const read = sent.map(() => Theirs.toObject(Theirs.decodeDelimited(reader), { defaults: true }));
      expect(read.map((one) => ({ ...one, data: new Uint8Array(one.data) }))).toEqual(sent);
      expect(reader.pos).toBe(reader.len);
    }),
    RUNS,
  );
});

test("a fault has its offset in the stream", async () => {
  const { error } = await drain(decodeStream(Row, cut(fromHex("020801 00 031201ff"), [1])));
  expect(error).toMatchObject({ index: 2, message: "Row[2].name at byte 7: bad-utf8: a string is not valid UTF-8" });
});

test("a huge length is refused without waiting for its bytes", async () => {
  const source = new PassThrough();
  source.write(fromHex("ffffffff0f"));
  expect((await drain(decodeStream(Row, source))).error).toMatchObject({ code: "too-large", offset: 0 });
  expect(source.destroyed).toBe(true);
});

test("large and small messages pass through Node and web streams", async () => {
  const sent = [row(0, "x".repeat(300_000)), ...Array.from({ length: 3000 }, (_, id) => row(id, "y".repeat(50)))];
  const chunks = await collect(encodeStream(Row, Readable.from(sent)));
  expect(chunks.filter((chunk) => chunk.length !== chunk.buffer.byteLength)).toEqual([]);
  expect(await collect(decodeStream(Row, new Blob(chunks).stream()))).toEqual(sent);
});

test("text is not taken for bytes", async () => {
  expect((await drain(decodeStream(Row, Readable.from(["{}"])))).error).toMatchObject({ code: "wrong-type" });
});

describe.each([
  ["UTF-8", (text: string) => Buffer.from(text)],
  ["UTF-16LE", (text: string) => Buffer.from(text, "utf16le")],
  ["UTF-16BE", (text: string) => Buffer.from(text, "utf16le").swap16()],
])("JSON lines in %s", (_name, save) => {
  test.each(["", "\ufeff", "\ufeff\r\n", "\n"])("are read as people save them, after %j", async (start) => {
    const bytes = save(`${start}{"id":1,"name":"\u0a0a\u0100\u0a00"}\r\n \t\r\n\n{"id":2}`);
    for (const size of [1, 3, 100]) {
      const read = await collect(decodeStream(Row, cut(bytes, [size]), { format: json }));
      expect(read).toEqual([row(1, "\u0a0a\u0100\u0a00"), row(2)]);
    }
  });

  test("a fault has its line", async () => {
    const before = '\ufeff{}\n\n{"id":';
    const { error } = await drain(decodeStream(Row, save(`${before}true}\n`), { format: json }));
    expect(error).toMatchObject({ index: 1, line: 3, column: 7, offset: save(before).length, path: "Row[1].id" });
  });

  test("a cut within a character is placed at the end of the stream", async () => {
    const bytes = save('{}\n{"name":"€').subarray(0, -1);
    const { error } = await drain(decodeStream(Row, bytes, { format: json }));
    expect(error).toMatchObject({ code: "truncated", index: 1, offset: bytes.length });
  });

  test("a line in another encoding is refused", async () => {
    const other = Buffer.from("{}", save("a").length === 1 ? "utf16le" : "utf8");
    const bytes = Buffer.concat([save("{}\n"), other, save("\n")]);
    const { error } = await drain(decodeStream(Row, bytes, { format: json }));
    expect(error).toMatchObject({ code: "syntax", index: 1, line: 2, offset: save("{}\n").length });
  });
});

test("messages at hand are batched, but none waits for a slow source", async () => {
  async function* slow() {
    yield* [row(1), row(2)];
    await new Promise(() => {});
  }
  const stream = encodeStream(Row, slow());
  expect((await stream.next()).value).toEqual(fromHex("020801 020802"));
  await stream.return();
});

test("an endless source is read only as needed, and closed", async () => {
  let made = 0;
  let isClosed = false;
  function* endless() {
    try {
      for (;;) yield row(made++, "x".repeat(1000));
    } finally {
      isClosed = true;
    }
  }
  for await (const _ of decodeStream(Row, encodeStream(Row, endless()))) break;
  expect(made).toBeLessThan(100);
  expect(isClosed).toBe(true);
});

test("a source's failure follows the messages before it", async () => {
  const failure = new Error("disk");
  async function* failing() {
    yield row(1);
    throw failure;
  }
  expect(await drain(decodeStream(Row, encodeStream(Row, failing())))).toEqual({ items: [row(1)], error: failure });
});

describe.each([
  ["encodeStream", (source: never, signal?: AbortSignal) => encodeStream(Row, source, { signal })],
  ["decodeStream", (source: never, signal?: AbortSignal) => decodeStream(Row, source, { signal })],
])("%s releases a blocked source", (_name, open) => {
  test.each(["abort", "return", "return before a read"])("on %s", async (how) => {
    let isCancelled = false;
    const node = new PassThrough();
    const web = new ReadableStream({
      cancel() {
        isCancelled = true;
      },
    });
    for (const source of [node, web]) {
      const controller = new AbortController();
      const stream = open(source as never, controller.signal);
      const outcome = how === "return before a read" ? undefined : drain<unknown>(stream);
      await new Promise(setImmediate);
      if (how === "abort") controller.abort("stop");
      else await stream.return();
      expect((await outcome)?.error).toBe(how === "abort" ? "stop" : undefined);
    }
    expect([node.destroyed, isCancelled]).toEqual([true, true]);
  });
});

test.each([
  ["Application/X-Protobuf ; proto=a.B", protobuf],
  ["application/vnd.google.protobuf", protobuf],
  ["application/protobuf+json", json],
  ["application/JSON;charset=utf-8", json],
  ["application/x-ndjson", json],
  ["application/x-protostuff", protostuff],
  ["application/x-protostuff-graph", graph],
  ["text/html", undefined],
  [null, undefined],
])("formatFor(%s)", (type, format) => expect(formatFor(type)).toBe(format));
