import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { BufferPool, encode, field, message } from "protolink";
import { describe, test } from "vitest";
import { protobufjs } from "../support/protobufjs.js";
import { messagesOf } from "../support/random-message.js";
import { buildRoot, exhaustiveFile, randomFiles } from "../support/random-schema.js";

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** The pools live through all the tests, so their segments hold the bytes of earlier messages. */
const poolsOf = (sizes: number[]) => sizes.map((segmentSize) => new BufferPool({ segmentSize }));
const everySmallPool = poolsOf(range(1, 80));
const somePools = poolsOf([1, 2, 7, 16, 31, 64, 127, 128, 129, 500, 4096, 4100, 16384, 65536]);

describe.each(["auto", "interpreter"] as const)("the segment size does not affect the bytes (%s)", (engine) => {
  test.each([
    { name: "every kind of field", files: [exhaustiveFile()], pools: [...everySmallPool, ...somePools], small: true },
    { name: "random schemas", files: randomFiles(12, 3), pools: somePools, small: false },
  ])("$name", ({ files, pools, small }) => {
    for (const [seed, file] of files.entries()) {
      const schema = buildRoot(file, { engine });
      const property = fc.property(messagesOf(file, { small }), (value) => {
        const expected = encode(schema, value);
        for (const pool of pools) deepStrictEqual(encode(schema, value, { pool }), expected);
      });
      fc.assert(property, { seed, numRuns: 5, endOnFailure: true });
    }
  });

  const Box = message(
    "test.Box",
    {
      before: field.string(1),
      inner: field.message(2, () => Box),
      text: field.string(3),
      data: field.bytes(4),
      run: field.uint32(5).repeated(),
      after: field.bool(6),
    },
    { engine },
  );
  const writer = () => protobufjs.Writer.create();
  const bodies = {
    ascii: (size: number) => ({ text: "x".repeat(size) }),
    "non-ASCII": (size: number) => ({ text: "é".repeat(size >> 1) + "x".repeat(size & 1) }),
    bytes: (size: number) => ({ data: new Uint8Array(size).map((_, index) => index) }),
    packed: (size: number) => ({ run: Array.from({ length: size }, (_, index) => index & 127) }),
  };

  test.each(Object.entries(bodies))("nested %s bodies around each length of a length", (_, bodyOf) => {
    // The ranges start low enough for each of the three levels to cross the edge.
    for (const size of [...range(116, 129), ...range(4084, 4097), ...range(16370, 16385)]) {
      const body: { text?: string; data?: Uint8Array; run?: number[] } = bodyOf(size);
      const payload = body.data ?? (body.run ? Uint8Array.from(body.run) : new TextEncoder().encode(body.text));
      const leaf = writer()
        .uint32(body.data ? 34 : body.run ? 42 : 26)
        .bytes(payload)
        .finish();
      const middle = writer().uint32(18).bytes(leaf).uint32(48).bool(true).finish();
      const expected = Uint8Array.from(
        writer().uint32(10).string("ab").uint32(18).bytes(middle).uint32(48).bool(true).finish(),
      );
      const value = { before: "ab", inner: { inner: body, after: true }, after: true };
      // A long run in the smallest segments would take an allocation for each number.
      const pools = somePools.filter(({ segmentSize }) => size < 200 || !body.run || segmentSize > 100);
      for (const pool of [undefined, ...pools]) deepStrictEqual(encode(Box, value, { pool }), expected);
    }
  });
});
