import { fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { expect, test } from "vitest";
import { descriptorSetOf } from "../support/protoc.js";
import { expectSameDescriptors, ourSetOf, sharedRefusalOf } from "./against-protoc.js";

const p2 = (body: string) => `syntax = "proto2"; ${body}`;
const p3 = (body: string) => `syntax = "proto3"; ${body}`;
const e23 = (body: string) => `edition = "2023"; ${body}`;
const e24 = (body: string) => `edition = "2024"; ${body}`;
const withDefault = (type: string, value: string) => p2(`message M { optional ${type} a = 1 [default = ${value}]; }`);
const nested = (depth: number, inside = "") => `${"message M {".repeat(depth)}${inside}${"}".repeat(depth)}`;
const withImports = (text: string) => ({ "m.proto": text, "i.proto": p3(""), "j.proto": p3("") });

test.for([
  "",
  "\ufeffmessage M {}\v\f// the end",
  `syntax = 'pro' "to\\x33";;`,
  'edition = "2026"; message M { int32 a = 1; }',
  withDefault("bytes", String.raw`"\400\777\0\X41\x4g\?\\400" '"'`),
  withDefault("bytes", String.raw`"\ud83d\ude00 \U0000d83d\ude00 \ud800x \udfff \U00110000 \U0010ffff é"`),
  withDefault("double", "99999999999999999999999"),
  withDefault("double", "-.5e+1"),
  withDefault("double", "1."),
  withDefault("int32", "- /* minus */ 017"),
  p2("message M { reserved 'a b', '1'; reserved 010, 0x10 to max; } enum E { A = -0; reserved -5 to -1, 3 to max; }"),
  p2("message M { extensions 5 to max; option message_set_wire_format = true; }"),
  p2("message M { option message_set_wire_format = true; reserved 5 to max; }"),
  p2("message M { extensions 1, 3 to 4 [verification = UNVERIFIED]; } extend M { optional group G = 1 {} }"),
  p2("message M { oneof o { group G = 1 [deprecated = true] { repeated group H_i = 1 {} } } }"),
  p2("message M { map<int32, .M> _a_b__c1d_ = 1; message N {} map < string , bytes > x = 2; }"),
  p2("message M {} service S { ; rpc A(M) returns (M) {} rpc B(stream .M) returns (stream M) { ; }; }"),
  p3("message map {} message M { map a = 1; repeated map b = 2; }"),
  p3("message M { optional int32 a = 1; oneof _a { int32 b = 2; } oneof X_a { int32 c = 3; } }"),
  p3("enum E { A = 0; B = -2147483648; C = 0x7fffffff; ; }"),
  p3(nested(31)),
  p3(nested(30, "map<int32, int32> m = 1;")),
  p3(`package ${"a.".repeat(100)}a;`),
  p3(`package ${"a".repeat(511)};`),
  e23("message export {} message M { export a = 1; reserved b, max; }"),
  e23("message M { map<int32, string> a = 1 [features.utf8_validation = NONE, deprecated = true]; }"),
  e24("local message M { export enum E { A = 0; } local message N {} } export enum F { B = 0; }"),
  e24('import public "j.proto"; import option "i.proto";'),
])("%j compiles as under protoc", (text) => {
  expectSameDescriptors(withImports(text));
});

test("the unstable edition renames the integer types, as under protoc", () => {
  const types = ["int", "uint", "varint", "uvarint", "zigzag"].flatMap((stem) => [`${stem}32`, `${stem}64`]);
  const fields = types.map((type, index) => `${type} f${index} = ${index + 1};`).join(" ");
  expectSameDescriptors({ "m.proto": `edition = "UNSTABLE"; message M { ${fields} }` }, ["--experimental_editions"]);
});

// A § marks the place of the fault.
test.for([
  'syntax = §"proto4";',
  'syntax = §"2023";',
  'edition = §"proto3";',
  'package a; §syntax = "proto3";',
  p3("package a; §package b;"),
  p3("package §.a;"),
  p3(`package §${"a.".repeat(101)}a;`),
  p3(`package §${"a".repeat(512)};`),
  p3("§}"),
  p3("message M {§"),
  p3("message §é {}"),
  p3("message M {}§\u00a0"),
  p3("// a§\0"),
  p3("/* a §/* b */"),
  p3("/* a §/*/"),
  p3("§/*/"),
  p3("§# comment"),
  p3("message M { int32 a = §-1; }"),
  p3("message M { int32 a = §1.0; }"),
  p3("message M { int32 a = §08; }"),
  p3("message M { int32 a = §2147483648; }"),
  p3("message M { int32§.a b = 1; }"),
  p3("message M { §required int32 a = 1; }"),
  p3("message M { §group G = 1 {} }"),
  p3("message M { int32 a = 1 [§]; }"),
  p3("message M { int32 a = 1 [deprecated = true,§]; }"),
  p3("message M { int32 a = 1 [json_name = 'a', §json_name = 'b']; }"),
  p3("message M { int32 a = 1 [json_name = §a]; }"),
  p3("message M { oneof o { §map<int32, int32> a = 1; } }"),
  p3("message M { oneof o { §optional int32 a = 1; } }"),
  p3("message M { oneof o { int32 a = 1;§; } }"),
  p3("message M { map<int32, §group> a = 1; }"),
  p3("message M { map<int32, map§<int32, int32>> a = 1; }"),
  p3("message M { option §map_entry = false; }"),
  p3("message M { reserved §a; }"),
  p3("message M { reserved 1, §'a'; }"),
  p3("message M { reserved 5 to §2147483647; }"),
  p3("enum E { A = 0; B = §-2147483649; }"),
  p3("message M {} service S { rpc A(§int32) returns (M); }"),
  p3("message M {} service S { rpc A(stream§) returns (M); }"),
  p3("option java_package = -§'a';"),
  p3("option java_package = -§infinity;"),
  p3("option java_package = §+1;"),
  p3("option (a) = §{ b { c: '}' };"),
  p3('import "i.proto"; §import public "i.proto";'),
  p3('§import "./i.proto";'),
  p3('§import "../i.proto";'),
  p3('§import "/i.proto";'),
  p3(nested(31, "§message M {}")),
  p3(nested(31, "§map<int32, int32> m = 1;")),
  p2("message map {} message M { §map a = 1; }"),
  p2("message M { optional group §g = 1 {} }"),
  p2("message M { optional group G = 1§; }"),
  p2("message M { extensions 1; } extend M { §}"),
  p2("message M { extensions 1; } extend M { §map<int32, int32> a = 1; }"),
  withDefault("int32", "1, §default = 2"),
  withDefault("double", "§1f"),
  withDefault("double", "§1e"),
  withDefault("double", "§01.5"),
  withDefault("double", "§0xfffffffffffffffff"),
  withDefault("bytes", String.raw`"a§\x"`),
  withDefault("bytes", String.raw`"a§\u12"`),
  withDefault("bytes", String.raw`"§\U00200000"`),
  e23("message M { §optional int32 a = 1; }"),
  e23("message M { §required int32 a = 1; }"),
  e23("message M { §group G = 1 {} }"),
  e23("message M { reserved §'a'; }"),
  e23("§export message M {}"),
  e23('import §option "i.proto";'),
  'edition = "UNSTABLE"; message M { §sint32 a = 1; }',
  e24('import §weak "i.proto";'),
  e24('import option "i.proto"; §import "j.proto";'),
  e24('import "i.proto"; §import option "i.proto";'),
  e24('§import option "missing.proto";'),
  e24("export §service S {}"),
  e24("message M { local §a = 1; }"),
])("%j is refused there", (marked) => {
  const error = sharedRefusalOf(withImports(marked.replace("§", "")));
  expect(error).toMatchObject({ file: "m.proto", line: 1, column: marked.indexOf("§") + 1 });
});

test("comments go to the declarations that protoc gives them to", () => {
  // Comments are put at each §. Those at a statement that declares nothing are not kept.
  const template = `§syntax = "proto2";§package p$;§message M {§optional int32 a = 1;§;§oneof o {§int32 b = 2;§}§
    optional group G = 3 {§}§map<int32, M> m = 4;§enum E {§A = 0;§B = 1;§}§extensions 9; extend M { optional M x = 9;§}}§
    service S {§rpc A(M) returns (M);§rpc B(M) returns (M) {§}§}§`.replace(/\n +/g, "");
  const piece = fc.constantFrom(
    "\n",
    "\n",
    "\t",
    " ",
    "// é\n",
    "//\n",
    "/* b */",
    "/**/",
    "/** c\n\t * d\n  e\n **/",
    "/*\n */",
  );
  const gaps = fc.array(fc.array(piece, { maxLength: 5 }), { minLength: 30, maxLength: 30 });
  const texts = fc
    .sample(gaps, { seed: 1, numRuns: 100 })
    .map((sample, index) => template.replace("$", String(index)).replace(/§/g, () => sample.pop()?.join("") ?? ""));
  const sources = Object.fromEntries(texts.map((text, index) => [`${index}.proto`, text]));
  const commented = (set: Uint8Array) =>
    fromBinary(FileDescriptorSetSchema, set).file.map(({ sourceCodeInfo }) =>
      sourceCodeInfo?.location
        .filter(({ path }) => path.length < 2 || path.length % 2 === 0)
        .filter((place) => place.leadingComments || place.trailingComments || place.leadingDetachedComments.length),
    );
  const theirs = commented(descriptorSetOf(sources, ["--include_source_info"]));
  expect(theirs.flat().length).toBeGreaterThan(500);
  for (const [index, ours] of commented(ourSetOf(sources, { comments: true })).entries()) {
    expect(ours, texts[index]).toEqual(theirs[index]);
  }
});
