// Reads hostile input with the built package, and prints the outcome of each case. small-heap.test.ts runs it.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { decode, encode, Output } from "protolink";
import { loadDescriptorSet } from "protolink/descriptor";
import { fromJsonString, json } from "protolink/json";
import { readMessages } from "protolink/node";
import { parseProto } from "protolink/proto";
import { graph, protostuff } from "protolink/protostuff";
import { decodeStream } from "protolink/stream";
import { fromText } from "protolink/text";

const PROTO = `syntax = "proto2";
  import "google/protobuf/struct.proto";
  enum E { A = 0; }
  message M {
    optional M m = 1; repeated M list = 2; repeated int32 numbers = 3; map<string, M> by_name = 4;
    map<int32, int32> by_id = 5; optional string text = 6; repeated bytes blobs = 7; repeated E kinds = 8;
    optional int64 big = 9; optional google.protobuf.Value value = 10; optional double real = 11;
  }`;
const M = parseProto(PROTO).message("M");
const Interpreted = parseProto(PROTO, { engine: "interpreter" }).message("M");

const ENDLESS = 1_000_000;
/** This many of any object overflow the heap. */
const MANY = 4_000_000;
const CAP = { maxObjects: 50_000 };
const DIGITS = "9".repeat(10_000_000);

const hex = (digits, count = 1) => Buffer.alloc((digits.length / 2) * count, digits, "hex");

/** Messages within messages: field `outer` of the root, and then field `inner` of each. */
function nested(outer, inner, levels = 20_000) {
  const output = new Output({ maxDepth: levels });
  const tokens = Array.from({ length: levels }, (_, level) => output.start(outer[level] ?? inner));
  for (const token of tokens.reverse()) output.end(token);
  return output.finish();
}

/** Each level is large by the text at the bottom, and has a key for which V8 would reserve 12 KB. */
function sparseKeys() {
  let chain = { text: "a".repeat(1000) };
  for (let level = 0; level < 90; level++) chain = { m: chain, byId: { 1000: 0 } };
  return Buffer.concat(Array(1000).fill(encode(M, { list: [chain] })));
}

async function drain(messages) {
  for await (const _ of messages);
}

/** Reads a gzip file that unpacks to `head` and then a gigabyte of `fill`. */
async function readBomb(head, fill, options) {
  const folder = mkdtempSync(join(tmpdir(), "protolink-limits-"));
  const path = join(folder, "bomb.gz");
  try {
    writeFileSync(path, Buffer.concat([gzipSync(head), ...Array(1024).fill(gzipSync(Buffer.alloc(1 << 20, fill)))]));
    await drain(readMessages(M, path, options));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const CASES = {
  truncated: {
    "a huge string": () => decode(M, hex("32ffffffff07")),
    "a huge message": () => decode(M, hex("0affffffffffffffff7f")),
    "a huge packed run": () => decode(M, hex("1affffffff07")),
    "a huge unknown field": () => decode(M, hex("7affffffff0f")),
    "a huge protostuff list": () => protostuff.decodeList(M, hex("ffffffff07")),
    "a huge descriptor": () => loadDescriptorSet(hex("0affffffff07")),
  },
  "too-deep": {
    "nested messages": () => decode(M, nested([], 1)),
    "nested messages, interpreted": () => decode(Interpreted, nested([], 1)),
    "nested unknown groups": () => decode(M, hex("7b", ENDLESS)),
    "nested protostuff": () => protostuff.decode(M, hex("0b", ENDLESS)),
    "a nested protostuff list": () => protostuff.decodeList(M, Buffer.concat([hex("01"), hex("0b", ENDLESS)])),
    "a nested graph": () => graph.decode(M, hex("0b", ENDLESS)),
    "nested JSON": () => fromJsonString(M, '{"m":'.repeat(ENDLESS)),
    "a nested JSON Value": () => fromJsonString(M, `{"value":${"[".repeat(ENDLESS)}`),
    "nested unknown JSON": () => fromJsonString(M, `{"x":${"[".repeat(ENDLESS)}`, { ignoreUnknownFields: true }),
    "nested text": () => fromText(M, "m{".repeat(ENDLESS)),
    "nested unknown text": () => fromText(M, "x<".repeat(ENDLESS), { ignoreUnknownFields: true }),
    "nested descriptors": () => loadDescriptorSet(nested([1, 4], 3)),
  },
  "bad-varint": {
    "an endless tag": () => decode(M, hex("ff", ENDLESS)),
    "an endless number": () => decode(M, Buffer.concat([hex("48"), hex("80", ENDLESS)])),
    "an endless length in a stream": () => drain(decodeStream(M, hex("80", ENDLESS))),
  },
  "out-of-range": {
    "a long JSON integer": () => fromJsonString(M, `{"big":${DIGITS}}`),
    "a long JSON double": () => fromJsonString(M, `{"real":"${DIGITS}"}`),
    "a huge JSON exponent": () => fromJsonString(M, '{"big":1e999999999}'),
    "a long text integer": () => fromText(M, `big: ${DIGITS}`),
    "a long hex integer": () => fromText(M, `big: 0x${DIGITS}`),
  },
  SchemaError: {
    "nested .proto messages": () => parseProto("message M {".repeat(ENDLESS)),
    "nested .proto groups": () => parseProto(`message M {${"optional group G = 1 {".repeat(ENDLESS)}`),
    "a nested .proto option": () => parseProto(`option (x) = {${"a {".repeat(ENDLESS)}`),
    "a long .proto field number": () => parseProto(`message M { optional int32 a = ${DIGITS}; }`),
    "a long .proto default": () => parseProto(`message M { optional int64 a = 1 [default = ${DIGITS}]; }`),
  },
  "too-large": {
    "a huge message in a stream": () => drain(decodeStream(M, hex("ffffffff07"))),
    "a gzip bomb of one message": () => readBomb(hex("8080808004"), 0),
    "a gzip bomb of one JSON line": () => readBomb('{"text":"', "a", { format: json }),
    "a gzip bomb of empty messages in one": () => readBomb(hex("80808010"), hex("1200"), CAP),
    "empty messages": () => decode(M, hex("1200", MANY), CAP),
    "empty messages, interpreted": () => decode(Interpreted, hex("1200", MANY), CAP),
    "empty protostuff messages": () => protostuff.decode(M, hex("1314", MANY), CAP),
    "empty graph messages": () => graph.decode(M, hex("1314", MANY), CAP),
    "unknown graph groups": () => graph.decode(M, hex("7b7c", MANY), CAP),
    "empty JSON messages": () => fromJsonString(M, `{"list":[${"{},".repeat(MANY)}{}]}`, CAP),
    "empty text messages": () => fromText(M, "list{}".repeat(MANY), CAP),
    "empty map entries": () => decode(M, hex("12022200", MANY), CAP),
    "empty bytes": () => decode(M, hex("3a00", MANY), CAP),
    "tiny unknown fields": () => decode(M, hex("7800", MANY), CAP),
    "undeclared enum numbers": () => decode(M, Buffer.concat([hex("428092f401"), hex("05", MANY)]), CAP),
    "sparse keys at each level": () => decode(M, sparseKeys(), CAP),
    "sparse string keys": () => decode(M, hex("120822060a0431303030", MANY), { maxObjects: 100_000 }),
    "sparse JSON keys": () => fromJsonString(M, `{"list":[${'{"byId":{"1000":0}},'.repeat(ENDLESS)}{}]}`, CAP),
    "sparse text keys": () => fromText(M, "list{by_id{key:1000}}".repeat(ENDLESS), CAP),
  },
};

for (const [expected, cases] of Object.entries(CASES)) {
  for (const [name, read] of Object.entries(cases)) {
    let outcome = "accepted";
    try {
      await read();
    } catch (error) {
      outcome = error.name === "DecodeError" ? error.code : error.name;
    }
    console.log(JSON.stringify({ name, expected, outcome }));
  }
}
