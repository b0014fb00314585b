// Small files for the linker. In one that is refused, § marks where the error must point.
import type { Sources } from "../support/protoc.js";

const p2 = (body: string) => `syntax = "proto2"; ${body}`;
const p3 = (body: string) => `syntax = "proto3"; ${body}`;
const e23 = (body: string) => `edition = "2023"; ${body}`;
const e24 = (body: string) => `edition = "2024"; ${body}`;
const e26 = (body: string) => `edition = "2026"; ${body}`;
const times = (count: number, item: (n: number) => string) =>
  Array.from({ length: count }, (_, i) => item(i + 1)).join(" ");
const fields = (count: number) => times(count, (n) => `int32 f${n} = ${n};`);
const oneofs = (count: number) => times(count, (n) => `oneof o${n} { int32 f${n} = ${n}; }`);
const values = (count: number) => times(count, (n) => `V${n} = ${n - 1};`);
const NO_LIMITS = "option features.enforce_proto_limits = LEGACY_NO_EXPLICIT_LIMITS;";
const DESCRIPTOR = 'import "google/protobuf/descriptor.proto";';
const CPP = 'import "google/protobuf/cpp_features.proto";';
const LITE = "option optimize_for = LITE_RUNTIME;";
const withB = (main: string, b: string, c = p2("")) => ({ "m.proto": main, "b.proto": b, "c.proto": c });
const withOptions = (body: string) =>
  p2(`package p; ${DESCRIPTOR} import "google/protobuf/any.proto";
    enum E { A = 1; B = -2; }
    message O {
      optional int32 a = 1; optional string s = 2; repeated int32 p = 3 [packed = true]; map<string, int32> m = 4;
      optional O o = 5; oneof k { int32 x = 6; int32 y = 7; } optional group G = 8 { optional int32 a = 1; }
      optional google.protobuf.Any any = 9; optional int32 t = 10 [targets = TARGET_TYPE_ENUM]; optional R r = 11;
      extensions 100 to 200;
    }
    message R { required int32 a = 1; }
    extend O { optional int32 ext = 100; }
    extend google.protobuf.FileOptions {
      optional O o = 5000; optional int32 i = 5001; repeated sint64 r = 5002 [packed = true]; optional E e = 5003;
      optional float f = 5004; optional double d = 5005; optional fixed64 u = 5006; optional bytes b = 5007;
      repeated O os = 5008; optional bool flag = 5009;
    }
    ${body}`);
const withDefault = (type: string, value: string) => p2(`message M { optional ${type} a = 1 [default = ${value}]; }`);
const declared = (declaration: string, extension = "") =>
  p2(
    `message M { extensions ${extension ? "" : "§"}1 to 9 [${declaration}]; } ${extension && `extend M { ${extension} }`}`,
  );
const X = 'declaration = { number: 1 full_name: ".x" type: "int32" }';
const OPTION_FILE = p2(`${DESCRIPTOR} message T {} extend google.protobuf.FileOptions { optional int32 i = 5000; }`);
const FLOATS =
  "1.23456789 0.1234567890123456 1e39 -nan -inf -0 0x10 1e-45 5e-324 1234567.125 1e15 1e-5 0.0001 100000 3.4028235e38 16777217";

export const ACCEPTED: (string | Sources)[] = [
  e26(
    `message A { ${fields(1500)} } message B { ${oneofs(1000)} } message C { oneof o { ${fields(1200)} } } enum E { ${values(1700)} }`,
  ),
  e26(`message A { oneof o { ${fields(1501)} } ${NO_LIMITS} } message B { oneof o { ${fields(1201)} ${NO_LIMITS} } }`),
  e24(`message M { ${fields(1501)} int32 descriptor = 2000; }`),
  e26(
    "message M { extensions 5 to 9; int32 has_a = 1; extend M { int32 a = 5; } } extend M { int32 b = 6; int32 has_b = 7; }",
  ),
  ...["float", "double"].map((type) =>
    p2(
      `message M { ${FLOATS.split(" ")
        .map((value, i) => `optional ${type} a${i} = ${i + 1} [default = ${value}];`)
        .join(" ")} }`,
    ),
  ),
  p3("message M {} service S { rpc A(M) returns (M) {} rpc B(M) returns (M); }"),
  withDefault("int32", "-0"),
  withDefault("sint64", "-0x8000000000000000"),
  withDefault("bytes", String.raw`"\0\xff'\"\n"`),
  withOptions(
    'option (r) = 1; option (o).s = "x"; option java_package = "j"; option (i) = -2; option (o).a = 1; option (r) = -2;',
  ),
  withOptions("option (o).x = 1; option (o).y = 2; option (o).g.a = 3; option (o).(ext) = 4; option (.p.e) = B;"),
  withOptions(
    'option (o) = { m { key: "z" } m { key: "a" value: 1 } p: [1, 2] G { a: 1 } [ext]: 3 a: 0 }; option (o).s = "";',
  ),
  withOptions(
    "option (o) = { any { [type.googleapis.com/p.O] { a: 1 } } [p.ext]: 1 }; option (os) = {}; option (os) = { a: 1 };",
  ),
  withOptions('option (f) = -inf; option (d) = nan; option (u) = 0xffffffffffffffff; option (b) = "\\xff";'),
  withOptions("option (f) = 1e39; option (d) = -0; option (i) = -0;"),
  withOptions("option (f) = -nan; option (d) = -0.0;"),

  withOptions('option (o) = { s: "\\xff" };'),
  p2("message M { optional int32 foo_bar = 1; optional int32 fooBar = 2; }"),
  p2('message M { optional int32 a = 1 [json_name = "b"]; optional int32 b = 2; }'),
  p3("message M { option deprecated_legacy_json_field_conflicts = true; int32 a = 1 [json_name = 'b']; int32 b = 2; }"),
  p3("message M { option deprecated_legacy_json_field_conflicts = true; int32 a_b = 1; int32 aB = 2; }"),
  p2("enum E { option deprecated_legacy_json_field_conflicts = true; E_A = 0; A = 1; }"),
  p3("enum E { option allow_alias = true; E_A = 0; A = 0; A_B = 1; AB = 2; }"),
  p2(
    "message M { option message_set_wire_format = true; extensions 4 to max; } extend M { optional M x = 2000000000; }",
  ),
  p2(
    "message M { optional int32 a = 1 [packed = false, lazy = false, jstype = JS_NORMAL]; extensions 18000 to 20000; }",
  ),
  p2('message M { extensions 1; } extend M { optional int32 a_b = 1 [json_name = "aB"]; }'),
  declared(X, "optional int32 x = 1;"),
  withB(
    p2('import "b.proto"; extend M { optional int32 y = 1; }'),
    p2("message M { extensions 1; } extend M { optional int32 x = 1; }"),
  ),
  withB(p3('import "b.proto"; message M { C c = 1; }'), p3('import public "c.proto";'), p3("message C {}")),
  withB(e24('import option "b.proto"; option (i) = 1;'), OPTION_FILE),
  withB(e24('import "b.proto"; message M { B.N n = 1; }'), e24("local message B { export message N {} }")),
  e23(
    `${CPP} option features.(pb.cpp).string_type = VIEW; option features.enum_type = CLOSED; option features.field_presence = IMPLICIT;`,
  ),

  e23(`${CPP} option features = { [pb.cpp] { string_type: VIEW } enum_type: CLOSED };`),
  e23(
    "message M { map<string, int32> a = 1 [features.utf8_validation = NONE, features.repeated_field_encoding = EXPANDED]; }",
  ),
  e23("option features.field_presence = IMPLICIT; message M { oneof o { int32 a = 1 [default = 1]; } }"),
  e23(`${DESCRIPTOR} message O { O o = 1 [features.message_encoding = DELIMITED]; int32 a = 2; }
    extend google.protobuf.FileOptions { O o = 5000 [features.message_encoding = DELIMITED]; } option (o).o = { o { a: 1 } };`),
  e24("option features.enforce_naming_style = STYLE_LEGACY; message m { int32 A_1 = 1; }"),
  e24(
    "option features.default_symbol_visibility = STRICT; local message M { export enum E { A = 0; } reserved 1 to max; }",
  ),
  e23(
    "option features.field_presence = IMPLICIT; option features.enum_type = CLOSED; enum E { A = 0; } message M { repeated E e = 1; }",
  ),
  e23(
    "option features.field_presence = IMPLICIT; option features.enum_type = CLOSED; enum E { A = 0; } message M { oneof o { E e = 1; } }",
  ),
  e23("option features.field_presence = IMPLICIT; message M { extensions 1; } extend M { int32 a = 1 [default = 1]; }"),
  e24("package a._b;"),
];

/** Their file options mean the same as protoc's, in other bytes. */
export const EQUIVALENT = [
  withOptions('option (o) = { m { key: "2" } m { key: "1" } m { key: "2" value: 1 } };'),
  e23(`${CPP} option features.(pb.cpp).string_type = VIEW; option features.(pb.cpp).legacy_closed_enum = true;`),
];

export const REFUSED: (string | Sources)[] = [
  e26(`message §M { ${fields(1501)} }`),
  e26(`message §M { ${oneofs(1001)} }`),
  e26(`message M { oneof §o { ${fields(1201)} } }`),
  e26(`enum §E { ${values(1701)} }`),
  e26("message M { int32 §descriptor = 1; }"),
  e26("message M { oneof §descriptor { int32 a = 1; } }"),
  e26("message M { extensions 5; int32 a = 1; extend M { int32 §has_a = 5; } }"),
  p3("message M {} enum §M { A = 0; }"),
  p3("enum E { A = 0; } enum F { §A = 0; }"),
  p3("message M { oneof a { int32 §a = 1; } }"),
  p3("message M { §Mesage a = 1; } message Message {}"),
  p3("package a.b; message M { message a {} §a.b.M m = 1; }"),
  p3("message M { §google.protobuf.FileOptions a = 1; }"),
  p3("message M {} service S { rpc M(§M) returns (M); }"),
  withB(p3('import "b.proto"; message M { §C c = 1; }'), p3('import "c.proto";'), p3("message C {}")),
  withB(p3('import "b.proto"; package §B;'), p3("message B {}")),
  withB(p3('§import "b.proto";'), p3(LITE)),
  withB(p2(`import "b.proto"; ${LITE} extend §B { optional int32 x = 1; }`), p2("message B { extensions 1; }")),
  p2(`${LITE} option cc_generic_services = true; service §S {}`),
  withB(e24('import option "b.proto"; message M { §T t = 1; }'), OPTION_FILE),
  withB(p3('import "b.proto"; message M { §B.N n = 1; }'), e24("message B { message N {} }")),
  withB(p3('import "b.proto"; message M {} service S { rpc R(§B) returns (M); }'), e24("local message B {}")),
  withB(p2('import "b.proto"; extend §B { optional int32 x = 1; }'), e24("local message B { extensions 1; }")),
  e24("option features.default_symbol_visibility = STRICT; message M { export message §N {} }"),
  p3("message M { int32 a = §0; }"),
  p3("message M { reserved 1 to 5, §5; }"),
  p3("message M { reserved §0; }"),
  p3("message M { reserved §5 to 4; }"),
  p3('message §M { reserved "a", "a"; }'),
  p2("message M { reserved 1 to 5; extensions §4 to 9; }"),
  p2("message M { extensions 1 to 5; optional int32 a = §5; }"),
  p2("message M { extensions §1 to 536870912; }"),
  p2("message M { extensions 1; } extend M { optional int32 a = 1; optional int32 b = §1; }"),
  p2("message M { extensions 1 to max; } extend M { optional int32 a = §19000; }"),
  p2('message M { extensions 1; } extend M { optional int32 §a = 1 [json_name = "b"]; }'),
  p2("message M { option message_set_wire_format = true; optional M §a = 1; }"),
  p2("message M { option message_set_wire_format = true; extensions 1; } extend M { optional §int32 a = 1; }"),
  p3("message §M { option message_set_wire_format = true; }"),
  declared(X, "optional int32 y = §1;"),
  declared(X, "optional int64 x = §1;"),
  declared(X, "repeated int32 x = §1;"),
  declared(X, "optional int32 x = §2;"),
  declared("verification = DECLARATION", "optional int32 x = §1;"),
  declared("declaration = { number: 1 reserved: true }", "optional int32 x = §1;"),
  declared(`${X}, ${X}`),
  declared(`${X}, verification = UNVERIFIED`),
  declared("declaration = { number: 10 reserved: true }"),
  declared('declaration = { number: 1 full_name: "x" type: "int32" }'),
  declared('declaration = { number: 1 full_name: ".x" type: "M" }'),
  declared('declaration = { number: 1 full_name: ".x" reserved: true }'),
  p2("enum §E {}"),
  p2("enum E { E_A = 0; §a = 1; }"),
  p2("enum E { reserved -1 to 1; A = §1; }"),
  p2('enum E { reserved "A"; §A = 1; }'),
  p3("message M { int32 a_b = 1; int32 §aB = 2; }"),
  p3('message M { int32 a = 1 [json_name = "b"]; int32 §b = 2; }'),
  p2('message M { optional int32 a = 1 [json_name = "c"]; optional int32 §b = 2 [json_name = "c"]; }'),
  p2('message M { optional int32 §a = 1 [json_name = "[c]"]; }'),
  p3("message M { §map<float, int32> a = 1; }"),
  p2("enum E { A = 1; } message M { §map<int32, E> a = 1; }"),
  p3("message M { map<int32, int32> a = 1; repeated §AEntry b = 2; }"),
  p3(
    "message M { message AEntry { option §map_entry = true; int32 key = 1; int32 value = 2; } repeated AEntry a = 1; }",
  ),
  p3("message M { §int32 a = 1 [lazy = true]; }"),
  p3("message M { §int32 a = 1 [jstype = JS_STRING]; }"),
  p3("message M { int32 §a = 1 [default = 1]; }"),
  withDefault("uint32", "§-0"),
  withDefault("bool", "§1"),
  withDefault("float", "§infinity"),
  withDefault("M", "§A"),
  p2('option §java_pakage = "a";'),
  p2('option java_package = "a"; option §java_package = "a";'),
  p2("option §uninterpreted_option = {};"),
  withOptions("option (i) = §2147483648;"),
  withOptions("option (u) = §-1;"),
  withOptions("option (e) = §1;"),
  withOptions("option (flag) = §True;"),
  withOptions("option (o) = §1;"),
  withOptions("option (o) = { §b: 1 };"),
  withOptions("option (o) = { r { §} };"),
  withOptions("option §(i).a = 1;"),
  withOptions("option §(os).a = 1;"),
  withOptions("option §(ext) = 1;"),
  withOptions("option §(o).t = 1;"),
  withOptions("option §(o) = { o { t: 1 } };"),
  withOptions("option (o) = { a: 1 }; option §(o).a = 1;"),
  withOptions("option (o).a = 1; option §(o) = { s: '' };"),
  e23("option §features.enforce_naming_style = STYLE2024;"),
  e24("option §java_multiple_files = true;"),
  e23("option §java_string_check_utf8 = true;"),
  e23("option §features.field_presence = LEGACY_REQUIRED;"),
  e23("option §features.enum_type = ENUM_TYPE_UNKNOWN;"),
  e23("message M { option §features.enum_type = OPEN; }"),
  e23("message M { repeated int32 §a = 1 [features.field_presence = EXPLICIT]; }"),
  e23("message M { int32 §a = 1 [features.field_presence = IMPLICIT, default = 1]; }"),
  e23("message M { int32 §a = 1 [features.repeated_field_encoding = EXPANDED]; }"),
  e23("message M { repeated string §a = 1 [features.repeated_field_encoding = PACKED]; }"),
  e23("message M { map<int32, bytes> §a = 1 [features.utf8_validation = NONE]; }"),
  e23("message M { map<int32, M> §a = 1 [features.message_encoding = DELIMITED]; }"),
  e23(
    "option features.field_presence = IMPLICIT; option features.enum_type = CLOSED; enum E { A = 0; } message M { E §e = 1; }",
  ),
  e24("message M { string §a = 1 [ctype = CORD]; }"),
  e24("package §a.B;"),
  e24("message §M_N {}"),
  e24("message M { int32 §a_1 = 1; }"),
  e24("enum E { §A_ = 0; }"),
  e24("message M { option features.enforce_naming_style = STYLE2026; int32 §has_a = 1; int32 a = 2; }"),
  e24("message M { option features.enforce_naming_style = STYLE2026; int32 §a_value = 1; int32 a = 2; }"),
  e24("message M { option features.enforce_naming_style = STYLE2026; oneof §clear_a { int32 a = 2; } }"),
  e24(
    `${DESCRIPTOR} message F { bool a = 1; } extend google.protobuf.FeatureSet { F f = 9995; } option §features.(f).a = true;`,
  ),
  withOptions(
    "message Q { optional int32 a = 1; required int32 b = 2; } extend O { optional Q q = 101; } option §(o).(q).a = 1;",
  ),
  p2("message M { optional int32 §a = 1 [feature_support = { deprecation_warning: 'x' }]; }"),
  p2(
    "message M { optional int32 §a = 1 [feature_support = { edition_introduced: EDITION_2024 edition_removed: EDITION_2023 removal_error: 'x' }]; }",
  ),
  p2("message M { optional int32 §a = 1 [feature_support = { edition_removed: EDITION_2023 }]; }"),
  p2("enum E { §A = 1 [feature_support = { edition_deprecated: EDITION_2023 }]; }"),
];
