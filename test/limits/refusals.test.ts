import { clone, decode, encode, equals, lazy } from "protolink";
import { fromJson, fromJsonString, json, toJsonString } from "protolink/json";
import { decodeStream } from "protolink/stream";
import { fromText, toText } from "protolink/text";
import { expect, onTestFinished, test, vi } from "vitest";
import { decodeError, encodeError, expectBytes, fromHex } from "../support/bytes.js";
import { load } from "./schemas.js";

const M = load().message("M");

test.each([
  ["Uint8Array", (buffer) => new Uint8Array(buffer)],
  ["Uint8Array", (buffer) => Buffer.from(buffer)],
  ["ArrayBuffer", (buffer) => buffer],
])("a detached %s is refused, not taken as empty", async (kind, wrap) => {
  const { buffer } = fromHex("1801");
  const bytes = wrap(buffer);
  structuredClone(buffer, { transfer: [buffer] });
  const fault = { code: "wrong-type", reason: `expected a Uint8Array, got ${kind} (detached)` };
  expect(decodeError(() => decode(M, bytes))).toMatchObject(fault);
  expect(decodeError(() => json.decode(M, bytes))).toMatchObject(fault);
  expect(encodeError(() => encode(M, { blobs: [bytes] }))).toMatchObject({ ...fault, path: "M.blobs[0]" });
  await expect(decodeStream(M, bytes).next()).rejects.toMatchObject({ code: "wrong-type" });
  expectBytes(encode(M, { blobs: [wrap(new ArrayBuffer(0))] }), "3a00");
});

test("text in shared memory is read where TextDecoder refuses that", () => {
  const { decode: decodeText } = TextDecoder.prototype;
  const spy = vi.spyOn(TextDecoder.prototype, "decode").mockImplementation(function (bytes) {
    if (bytes.buffer instanceof SharedArrayBuffer) throw new TypeError("must not be shared");
    return decodeText.call(this, bytes);
  });
  onTestFinished(() => spy.mockRestore());
  const source = Buffer.from('{"text":"é"}');
  const bytes = new Uint8Array(new SharedArrayBuffer(source.length));
  bytes.set(source);
  expect(json.decode(M, bytes).text).toBe("é");
});

test("a raised maxDepth that outruns the call stack is too-deep in JSON, text and the operations", () => {
  const options = { maxDepth: Infinity };
  const cycle = {};
  cycle.m = cycle;
  const other = structuredClone(cycle);
  const errors = [
    decodeError(() => fromJsonString(M, '{"m":'.repeat(100_000), options)),
    decodeError(() => fromJson(M, cycle, options)),
    decodeError(() => fromText(M, "m{".repeat(100_000), options)),
    ...[toJsonString, toText, clone].map((walk) => encodeError(() => walk(M, cycle, options))),
    encodeError(() => equals(M, cycle, other, options)),
  ];
  expect(errors.map(({ code }) => code)).toEqual(Array(7).fill("too-deep"));
});

test("JSON and text name a lazy field as what they cannot take", () => {
  const Lazy = lazy(M, ["m"]);
  const errors = [
    ...[toJsonString, toText].map((write) => encodeError(() => write(Lazy, { m: fromHex("1801") }))),
    decodeError(() => fromJson(Lazy, { m: {} })),
    decodeError(() => fromText(Lazy, "m {}")),
  ];
  for (const { message } of errors) expect(message).toMatch(/^M\.m.*unsupported: a lazy field holds protobuf/);
});
