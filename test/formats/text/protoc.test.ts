import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { decode, encode, field, message } from "protolink";
import { loadDescriptorSet } from "protolink/descriptor";
import { fromText, toText } from "protolink/text";
import { expect, test } from "vitest";
import { fromHex } from "../../support/bytes.js";
import { descriptorSetOf, protocEncode } from "../../support/protoc.js";
import { messagesOf } from "../../support/random-message.js";
import { buildRoot, exhaustiveFile, randomFiles, rootName, sourcesOf } from "../../support/random-schema.js";

const files = [exhaustiveFile(), ...randomFiles(8, 31)];
const samples = files.map((file) => fc.sample(messagesOf(file), { numRuns: 12, seed: 32 }));

// One message holds every sample, so that protoc runs once each way.
const sources = {
  ...sourcesOf(files),
  "all.proto": `edition = "2023"; ${files.map((file) => `import "${file.package}.proto";`).join(" ")}
    message All { ${files.map((file, i) => `repeated ${rootName(file)} of${i} = ${i + 1};`).join(" ")} }`,
};
const set = descriptorSetOf(sources);
const All = loadDescriptorSet(set).message("All");
const all = Object.fromEntries(samples.map((messages, i) => [`of${i}`, messages]));

const LAUNCHER = fileURLToPath(new URL("../../../node_modules/.bin/protoc", import.meta.url));

function protocDecode(flags: string[], input: Uint8Array): string {
  return execFileSync(process.execPath, [LAUNCHER, ...flags], { input, encoding: "utf8", maxBuffer: 1 << 28 });
}

test("random messages come back from text, on many lines and on one", () => {
  for (const [i, file] of files.entries()) {
    const Root = buildRoot(file);
    for (const sample of samples[i]) {
      for (const singleLine of [false, true])
        expect(fromText(Root, toText(Root, sample, { singleLine }))).toEqual(sample);
    }
  }
});

test("protoc --encode reads what is printed", () => {
  expect(decode(All, protocEncode(sources, "All", toText(All, all)))).toEqual(all);
});

test("protoc --decode prints the same, but for a float's spare digits, and its text is read", () => {
  const folder = mkdtempSync(join(tmpdir(), "protolink-text-"));
  try {
    writeFileSync(join(folder, "set"), set);
    const theirs = protocDecode([`--descriptor_set_in=${join(folder, "set")}`, "--decode=All"], encode(All, all));
    expect(fromText(All, theirs)).toEqual(all);
    const [ourLines, theirLines] = [toText(All, all), theirs].map((text) => text.split("\n"));
    expect(ourLines.length).toBe(theirLines.length);
    for (const [i, line] of theirLines.entries()) {
      if (line === ourLines[i]) continue;
      const [[ourName, ours], [name, digits]] = [ourLines[i], line].map((each) => each.split(": "));
      expect([ourName, Math.fround(Number(ours))]).toEqual([name, Math.fround(Number(digits))]);
      expect(digits, line).toMatch(/^-?\d[\d.]{5,}/);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("unknown fields are printed as by protoc --decode_raw", () => {
  const Empty = message("Empty", {});
  const Nest = message("Nest", { nest: field.message(9, (): unknown => Nest), n: field.int32(1) });
  const deep = Array.from({ length: 12 }).reduce((nest) => ({ nest }), { n: 1 });
  const flat = fromHex("08ffffffffffffffffff01 1501000000 190200000000000000 2200 2203ff6122 22020801 2b 0801 3334 2c");
  const bytes = Buffer.concat([flat, encode(Nest, deep as never)]);
  expect(toText(Empty, decode(Empty, bytes), { printUnknownFields: true })).toBe(protocDecode(["--decode_raw"], bytes));
  expect(toText(Empty, decode(Empty, bytes))).toBe("");
});
