import { cpSync } from "node:fs";
import { decode, encode, protobuf } from "protolink";
import { json } from "protolink/json";
import { graph, protostuff } from "protolink/protostuff";
import { text } from "protolink/text";
import { expect, test } from "vitest";
import { workspace } from "../generate/workspace.js";
import { followers, full, web } from "./expected.js";
import { Node, Sample } from "./generated/frozen_pb.js";
import { bytesOf, registry } from "./schema.js";

const { folder, typeErrors } = workspace([]);

test("code that a release generated reads the samples", () => {
  expect(decode(Sample, bytesOf("single.binpb"))).toStrictEqual(full.binary);
  expect(protobuf.decodeList(Sample, bytesOf("list.binpb"))).toStrictEqual([full.binary, ...followers]);
  expect(protostuff.decode(Sample, bytesOf("single.protostuff"))).toStrictEqual(full.binary);
  expect(graph.decode(Node, bytesOf("web.graph"))).toStrictEqual(web());
  expect(json.decode(Sample, bytesOf("single.json"), { registry })).toStrictEqual(full.textual);
  expect(text.decode(Sample, bytesOf("single.txtpb"), { registry })).toStrictEqual(full.textual);
});

test("it writes them", () => {
  const options = { deterministic: true };
  expect(encode(Sample, full.binary, options)).toEqual(bytesOf("single.binpb"));
  expect(protostuff.encode(Sample, full.binary, options)).toEqual(bytesOf("single.protostuff"));
  expect(graph.encode(Node, web(), options)).toEqual(bytesOf("web.graph"));
});

test("it says where a value or an input is wrong", () => {
  expect(() => encode(Sample, { id: 1, strings: ["a", 2] })).toThrow("frozen.Sample.strings[1]: wrong-type");
  expect(() => decode(Sample, Uint8Array.of(8, 1, 66, 3, 65))).toThrow("frozen.Sample.word at byte 4: truncated");
  expect(() => decode(Sample, new Uint8Array(0))).toThrow("frozen.Sample.id at byte 0: missing-required");
});

test("it type-checks against the package", () => {
  cpSync(new URL("generated", import.meta.url), folder, { recursive: true });
  expect(typeErrors()).toBe("");
});
