import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { type Folder, folderWith, proto3, SHOP } from "../node/folder.js";
import { protolink, startProtolink } from "./commands.js";

const CONVERT = "convert -I proto -p shop/order.proto -t shop.Order";
const ORDER = { orderId: "7", items: [{ sku: "é" }] };
const PROTOBUF = "080712040a02c3a9";
const PROTOSTUFF = "0807130a02c3a914";

const hex = (digits: string) => Buffer.from(digits, "hex");
const convert = (folder: Folder, line: string) => protolink(folder, `${CONVERT} ${line}`);

function shopWith(files: Record<string, string | Uint8Array>) {
  const folder = folderWith(SHOP);
  for (const [name, content] of Object.entries(files)) writeFileSync(folder.path(name), content);
  return folder;
}

test("converts one message, by flags or by the names of files", async () => {
  const folder = shopWith({ "a.json": JSON.stringify(ORDER), "a.bin": hex(PROTOSTUFF) });
  const [toFile, toText, toGraph] = await Promise.all([
    convert(folder, "a.json -o out/a.binpb"),
    convert(folder, "a.bin --from protostuff --to text"),
    convert(folder, "a.json --to graph"),
  ]);
  expect(toFile).toMatchObject({ code: 0, stdout: "", stderr: "" });
  expect(readFileSync(folder.path("out/a.binpb"))).toEqual(hex(PROTOBUF));
  expect(toText.stdout).toBe('order_id: 7\nitems {\n  sku: "\\303\\251"\n}\n');
  expect(toGraph.bytes).toEqual(hex(PROTOSTUFF));
});

test("reads JSON lines, hex and base64 as PowerShell saves them", async () => {
  const saved = (content: string) => Buffer.from(`\ufeff${content}`, "utf16le");
  const line = JSON.stringify(ORDER);
  const folder = shopWith({
    "a.jsonl": saved(`${line}\r\n\r\n${line}`),
    "a.hex": saved(`0x08, ${PROTOBUF}\r\n\r\n08 ${PROTOBUF.toUpperCase()}`),
    "a.b64": saved(`${hex(PROTOBUF).toString("base64")}\r\n`),
  });
  const [lines, fromHex, fromBase64] = await Promise.all(
    ["a.jsonl", "a.hex --hex --stream", "a.b64 --base64"].map((flags) => convert(folder, flags)),
  );
  expect(lines.bytes).toEqual(hex(`08${PROTOBUF}08${PROTOBUF}`));
  expect(fromHex.stdout).toBe(`${line}\n${line}\n`);
  expect(JSON.parse(fromBase64.stdout)).toEqual(ORDER);
});

test("an unknown field is kept or refused, and dropped only on request", async () => {
  const folder = shopWith({ "a.bin": hex("12024801"), "graph.bin": hex("4b08014c") });
  const [refused, dropped, kept, graph] = await Promise.all(
    ["a.bin", "a.bin --discard-unknown", "a.bin --to protostuff", "graph.bin --from graph --to protobuf"].map((flags) =>
      convert(folder, flags),
    ),
  );
  expect(refused).toMatchObject({ code: 1, stdout: "", stderr: expect.stringMatching(/items\[0\].*unknown field 9/) });
  expect(JSON.parse(dropped.stdout)).toEqual({ items: [{}] });
  expect(kept.bytes).toEqual(hex("13480114"));
  expect(graph).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("unknown field 9") });
});

test("a failure says where it lies, and leaves the output file as it was", async () => {
  const folder = shopWith({ "a.jsonl": '{}\n{"orderId":true}\n', "a.hex": "08 0g", "old.binpb": "old" });
  const before = folder.contents(".");
  const [line, digit, type] = await Promise.all([
    convert(folder, "a.jsonl -o old.binpb"),
    convert(folder, "a.hex --hex -o new/a.json"),
    protolink(folder, "convert -I proto -p shop/order.proto -t shop.Ordr a.jsonl"),
  ]);
  expect(line).toMatchObject({ code: 1, stderr: expect.stringContaining("line 2") });
  expect(digit).toMatchObject({ code: 1, stderr: expect.stringContaining('line 1, column 5: "g" is not a digit') });
  expect(type).toMatchObject({ code: 2, stderr: expect.stringContaining("did you mean shop.Order?") });
  expect(folder.contents(".")).toEqual(before);
});

test("base64 values on several lines are not merged into one message", async () => {
  const outcome = await convert(shopWith({ "a.b64": "CAc=\nCAk=\n" }), "a.b64 --base64");
  expect(outcome).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("line 2, column 1: a second") });
});

test("reads gzip by its content, and writes it by its name", async () => {
  const folder = shopWith({ "a.jsonl.gz": gzipSync(JSON.stringify(ORDER)), "a.bin": gzipSync(hex(PROTOBUF)) });
  await Promise.all([convert(folder, "a.jsonl.gz -o b.binpb.gz"), convert(folder, "a.bin -o b.json.gz")]);
  const unpacked = (name: string) => gunzipSync(readFileSync(folder.path(name)));
  expect(unpacked("b.binpb.gz")).toEqual(hex(`08${PROTOBUF}`));
  expect(JSON.parse(String(unpacked("b.json.gz")))).toEqual(ORDER);
});

test("limits the size of a message: alone, in a stream, and in gzip", async () => {
  const bomb = Buffer.concat(Array(4096).fill(gzipSync(Buffer.alloc(1 << 20))));
  const folder = shopWith({ "one.bin": hex(PROTOBUF), "many.bin": hex(`08${PROTOBUF}`), "bomb.gz": bomb });
  const [fits, one, many, packed] = await Promise.all(
    ["one.bin --max-message-size 8", "one.bin --max-message-size 7", "many.bin -s --max-message-size 7", "bomb.gz"].map(
      (flags) => convert(folder, flags),
    ),
  );
  expect(JSON.parse(fits.stdout)).toEqual(ORDER);
  expect(one).toMatchObject({ code: 1, stderr: expect.stringContaining("limit of 7 bytes") });
  expect(many).toMatchObject({ code: 1, stderr: expect.stringContaining("too-large") });
  expect(packed).toMatchObject({ code: 1, stderr: expect.stringContaining("limit of 67108864 bytes") });
});

test("a wrapped root keeps a cycle through it", async () => {
  const cycle = hex("0b0e000c");
  const folder = shopWith({ "n.proto": proto3("message Node { Node next = 1; }"), "a.bin": cycle });
  const outcome = await protolink(folder, "convert -p n.proto -t Node --from graph --to graph --wrap-root a.bin");
  expect(outcome).toMatchObject({ code: 0, bytes: cycle });
});

test("takes its schema from a descriptor set, and the options of JSON from flags", async () => {
  const source = proto3("enum E { A = 0; B = 1; } message M { E the_e = 1; int32 n = 2; }");
  const folder = shopWith({ "m.proto": source, "a.bin": hex("0801") });
  await protolink(folder, "descriptor m.proto -o set.binpb.gz");
  const [good, broken] = await Promise.all([
    protolink(folder, "convert --descriptor-set set.binpb.gz -t M a.bin --proto-names --enum-numbers --write-zeros"),
    protolink(folder, "convert --descriptor-set m.proto -t M a.bin"),
  ]);
  expect(JSON.parse(good.stdout)).toEqual({ the_e: 1, n: 0 });
  expect(broken).toMatchObject({ code: 2, stderr: expect.stringContaining("give a .proto as --proto") });
});

test("ends quietly on a closed pipe", async () => {
  const child = startProtolink(shopWith({ "a.jsonl": "{}\n" }), `${CONVERT} a.jsonl`);
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, "close")])).toEqual(["", [0, null]]);
});

test.for<[string | Uint8Array, string, string]>([
  ['{"orderId": 7}\n', "", "--from json"],
  [Buffer.from('\ufeff{"orderId": 7}', "utf16le"), "", "--from json"],
  ['{"orderId": 7}\n{}\n', "", "--from jsonl"],
  ['{"orderId": 7}\n', "--stream", "--from jsonl"],
  ["order_id: 7\n", "", "--from text"],
  ["CAc=\n", "", "--base64"],
  ["0807", "", "--hex"],
  ["0x08, 0x07\n", "", "--hex"],
])("names the flag that is missing, case %#", async ([content, flags, flag]) => {
  const { code, stderr } = await convert(shopWith({ input: content }), `input ${flags}`);
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining(`give ${flag}.\n`) });
  expect(stderr).not.toContain("--stream");
});

test("names --out for a second file, -I for a missing import, and --stream for broken binary", async () => {
  const folder = shopWith({ "many.bin": hex(`08${PROTOBUF}`) });
  const [two, lost, many] = await Promise.all([
    convert(folder, "a.json b.binpb"),
    protolink(folder, "convert -p proto/shop/order.proto -t shop.Order many.bin"),
    convert(folder, "many.bin"),
  ]);
  expect(two).toMatchObject({ code: 2, stderr: expect.stringContaining("--out FILE") });
  expect(lost.stderr).toContain("add -I proto\n");
  expect(many.stderr).toContain("--stream reads many");
});
