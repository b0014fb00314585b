import fc from "fast-check";
import { classSchema, decode, encode, enumeration, field, protobuf } from "protolink";
import { protostuff } from "protolink/protostuff";
import { streamField } from "protolink/stream";
import { expect, test } from "vitest";
import { fromHex, onBothEngines, schemaError } from "../support/bytes.js";
import { chunkSizes, collect, cut, drain, RUNS } from "./chunks.js";

onBothEngines("streamField", (message) => {
  const Item = message("Item", { sku: field.string(1) });
  const Kind = enumeration("Kind", { ONE: 1 }, { closed: true });
  const Order = message("Order", {
    title: field.string(1),
    items: field.message(2, () => Item).repeated(),
    counts: field.sint32(3).repeated(),
    weights: field.double(4).repeated(),
    blobs: field.bytes(5).repeated(),
    kinds: field.enum(6, Kind).repeated(),
  });
  const order = fc.record({
    title: fc.string(),
    items: fc.array(fc.record({ sku: fc.string() })),
    counts: fc.array(fc.integer()),
    weights: fc.array(fc.double()),
    blobs: fc.array(fc.uint8Array()),
  });
  const keys = fc.constantFrom("items", "counts", "weights", "blobs");

  test.each([protobuf, protostuff])("agrees with decode in $mediaType, however the bytes are cut", (format) =>
    fc.assert(
      fc.asyncProperty(fc.array(order, { maxLength: 3 }), keys, chunkSizes, async (parts, key, sizes) => {
        const bytes = new Uint8Array(Buffer.concat(parts.map((part) => format.encode(Order, part))));
        const whole = format.decode(Order, bytes);
        const stream = streamField(Order, key, cut(bytes, sizes), { format });
        expect(await collect(stream)).toEqual(whole[key]);
        expect(stream.rest).toEqual({ ...whole, [key]: [] });
      }),
      RUNS,
    ),
  );

  test("what is not an element stays in the rest", async () => {
    const bytes = fromHex("3203010701 3501020304 7801");
    const stream = streamField(Order, "kinds", cut(bytes, [2]));
    expect(() => stream.rest).toThrow("only once");
    expect(await collect(stream)).toEqual([1, 1]);
    expect(stream.rest).toEqual({ ...decode(Order, bytes), kinds: [] });
  });

  test.each([
    ["1200 1203 0a01ff", { code: "bad-utf8", path: "Order.items[1].sku", offset: 6 }],
    ["0a00 1200 0a01ff", { code: "bad-utf8", path: "Order.title", offset: 6 }],
    ["1200 1203 0a", { code: "truncated", path: "Order.items[1]", offset: 2 }],
    ["1200 12ffffffff07", { code: "too-large", path: "Order.items[1]", offset: 2 }],
    ["1200 0affffffff07", { code: "too-large", path: "Order", offset: 2 }],
    ["1200 00", { code: "bad-tag", offset: 2 }],
    ["1200 7c", { code: "bad-group", offset: 2 }],
  ])("%s is placed", async (hex, fault) => {
    const outcome = await drain(streamField(Order, "items", cut(fromHex(hex), [1])));
    expect(outcome).toMatchObject({ items: [{ sku: "" }], error: { ...fault, index: 1 } });
  });

  test.each([
    ["counts", "1a03 0204 80", [1, 2], { code: "truncated", path: "Order.counts", offset: 4 }],
    ["counts", `1a03 0204 80 ${"80".repeat(10)}`, [1, 2], { code: "truncated", offset: 4 }],
    ["counts", `1a0d 0204 ${"80".repeat(10)}00`, [1, 2], { code: "bad-varint", offset: 4 }],
    ["weights", "2209 000000000000f03f 00", [1], { code: "truncated", offset: 10 }],
    ["kinds", "3205 0107070701", [1], { code: "too-large", path: "Order", offset: 5 }],
  ] as const)(
    "a packed run of %s, %s, yields all before its fault however it is cut",
    async (key, hex, items, fault) => {
      for (const size of [1, 3, 100]) {
        const outcome = await drain(streamField(Order, key, cut(fromHex(hex), [size]), { maxMessageSize: 4 }));
        expect(outcome).toMatchObject({ items, error: { ...fault, index: items.length } });
      }
    },
  );

  test.each([1, 100])("a group is too large before a later fault in it is met, in chunks of %i", async (size) => {
    const chunks = cut(fromHex(`7b 0801 0801 08${"80".repeat(11)}`), [size]);
    const { error } = await drain(streamField(Order, "items", chunks, { maxMessageSize: 4 }));
    expect(error).toMatchObject({ code: "too-large", offset: 0 });
  });

  test("the limit is on an element, not on the message", async () => {
    const counts = Array.from({ length: 500 }, (_, i) => i);
    expect(await collect(streamField(Order, "counts", encode(Order, { counts }), { maxMessageSize: 8 }))).toEqual(
      counts,
    );
  });

  test("required fields are checked in each element, and in the rest at the end", async () => {
    const Part = message("Part", { id: field.int32(1).required() });
    const Box = message("Box", { parts: field.message(1, () => Part).repeated(), id: field.int32(2).required() });
    const read = (hex: string) => drain(streamField(Box, "parts", fromHex(hex)));
    expect(await read("0a020801 1001")).toEqual({ items: [{ id: 1 }], error: undefined });
    expect((await read("0a020801 0a00 1001")).error).toMatchObject({ path: "Box.parts[1].id" });
    expect((await read("0a020801")).error).toMatchObject({ code: "missing-required", path: "Box.id" });
  });

  test("a mistyped key gets a suggestion", () => {
    expect(schemaError(() => streamField(Order, "itmes" as never, [])).message).toContain("did you mean items");
  });
});

test("what a constructor puts in the list is not yielded", async () => {
  class Post {
    tags = ["new"];
  }
  const schema = classSchema(Post, "Post", { tags: field.string(1).repeated() });
  expect(await collect(streamField(schema, "tags", fromHex("0a0161 0a0162")))).toEqual(["a", "b"]);
});
