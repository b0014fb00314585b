import { decode, encode } from "protolink";
import { parseProto } from "protolink/proto";
import { expect, test } from "vitest";
import { compile } from "../../src/proto/compile.js";
import { refusalOf } from "./against-protoc.js";

const ORDER = 'syntax = "proto3"; import "item.proto"; message Order { int64 order_id = 1; Item item = 2; }';
const ITEM = 'syntax = "proto3"; message Item { string sku = 1; }';

test.for([
  ["an object", { "item.proto": ITEM }],
  ["a Map", new Map([["item.proto", ITEM]])],
  ["a callback", (name: string) => (name === "item.proto" ? Buffer.from(ITEM) : undefined)],
] as const)("imports come from %s", ([, imports]) => {
  const Order = parseProto(ORDER, { imports, keepCase: true, int64: "string" }).message("Order");
  const bytes = encode(Order, { order_id: "7", item: { sku: "a" } });
  expect([...bytes]).toEqual([8, 7, 18, 3, 10, 1, 97]);
  expect(decode(Order, bytes)).toEqual({ order_id: "7", item: { sku: "a" } });
});

test("built-in files come after the caller's own", () => {
  const source = 'import "google/protobuf/empty.proto";';
  expect(parseProto(source).names("message")).toEqual(["google.protobuf.Empty"]);
  expect(parseProto(source, { imports: { "google/protobuf/empty.proto": ITEM } }).names("message")).toEqual(["Item"]);
});

test("an error shows the line, with a caret", () => {
  const { message } = refusalOf(() =>
    parseProto("message M {\r\n\toptional int32 a = 1 }\r\n", { fileName: "m.proto" }),
  );
  expect(message).toBe(`m.proto:2:23: expected ";", found "}"\n\toptional int32 a = 1 }\n\t${" ".repeat(21)}^`);
});

test("a missing import names the folders searched", () => {
  const sources = { read: (name: string) => (name === "order.proto" ? ORDER : undefined), searched: ["a", "b/c"] };
  expect(refusalOf(() => compile(["order.proto"], sources)).message).toContain(
    'order.proto:1:20: cannot find "item.proto" in a, b/c',
  );
  expect(refusalOf(() => parseProto('import "constructor";')).message).toContain('cannot find "constructor"');
});

test("a cycle is named", () => {
  const imports = { a: 'import "b";', b: 'import "a";' };
  expect(refusalOf(() => parseProto('import "a";', { imports })).message).toContain(
    "a:1:1: the imports form a cycle: a -> b -> a",
  );
});

test("an import that leads out of its folder is never asked for", () => {
  const asked: string[] = [];
  const imports = (name: string) => void asked.push(name);
  for (const name of ["../a", "a/../../b", "/a", "C:/a", "..\\\\a", ""]) {
    expect(refusalOf(() => parseProto(`import "${name}";`, { imports })).message).toContain("relative path");
  }
  expect(asked).toEqual([]);
});

test("a chain of 20,000 imports compiles", () => {
  const imports = (name: string) => (name === "20000" ? ITEM : `import "${Number(name) + 1}";`);
  expect(parseProto('import "1";', { imports }).names("message")).toEqual(["Item"]);
});

const SAVED = '// café\nmessage M {\n  optional string a = 1 [default = "é"]; /* été */\n}\n';

test.for([
  ["a byte-order mark", Buffer.from(`\ufeff${SAVED}`)],
  ["CRLF and tabs", Buffer.from(SAVED.replaceAll("\n", "\r\n").replaceAll(" ", "\t"))],
  ["CR alone", Buffer.from(SAVED.replaceAll("\n", "\r"))],
  ["UTF-16LE", Buffer.from(`\ufeff${SAVED}`, "utf16le")],
  ["UTF-16BE and no mark", Buffer.from(SAVED, "utf16le").swap16()],
  ["Latin-1 in comments", Buffer.from(SAVED.replace('"é"', '"\\u00e9"'), "latin1")],
] as const)("a file with %s reads like a clean one", ([, bytes]) => {
  expect(parseProto(bytes).message("M").defaults).toEqual({ a: "é" });
});

test.for([
  ["Latin-1 in a string", Buffer.from(SAVED, "latin1"), "input.proto:3:37: this string is not UTF-8"],
  ["UTF-16 that was read as UTF-8", Buffer.from(SAVED, "utf16le").toString(), "UTF-16"],
  ["deep nesting", "message M {".repeat(100_000), "at most 31 deep"],
  ["a huge file", new Uint8Array(2 ** 26 + 1), "at most 64 MiB"],
  ["what is not text", 5 as never, "must be a string or a Uint8Array"],
] as const)("%s is refused, and named", ([, source, reason]) => {
  expect(refusalOf(() => parseProto(source)).message).toContain(reason);
});
