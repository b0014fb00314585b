// Short .proto files that between them use the whole grammar.
const proto2 = (body: string) => `syntax="proto2";${body}`;
const proto3 = (body: string) => `syntax="proto3";${body}`;
const edition = (year: number, body: string) => `edition="${year}";${body}`;

export const IMPORTS = {
  i: proto2("package i;message I{extensions 1 to 9;}enum E{Z=0;}"),
  o: proto2(`import "google/protobuf/descriptor.proto";
    message O{optional int32 i=1;repeated O o=2;optional float f=3;optional bytes b=4;map<string,bool> m=5;
      enum E{A=1;}optional E e=6;optional group G=7{required uint64 u=1;}oneof c{string s=8;double d=9;}
      reserved "r";extensions 10;}
    extend O{repeated sint64 x=10[packed=true];}
    extend google.protobuf.FileOptions{optional O o=1000;repeated double d=1001;}`),
};

export const PROTO_SEEDS = [
  proto3("package a.b;message M{int32 a=1;repeated string b_c=2;optional M m=3;.a.b.M n=4[json_name='x'];}"),
  proto3("message M{map<string,M> m=1;map<int64,E> n=2;oneof o{bytes b=3;E e=4;}enum E{Z=0;N=-1;}}"),
  proto3('message M{reserved 2,5 to max;reserved "a";message N{}N n=1[deprecated=true];}'),
  proto3("enum E{option allow_alias=true;A=0;B=0[deprecated=true];reserved -3 to -1,9;}"),
  proto3("message M{}service S{rpc A(M)returns(stream M);rpc B(stream .M)returns(M){option deprecated=true;}}"),
  proto3("message __proto__{string __proto__=1;bool constructor=2;oneof toString{int32 case=3;}}"),
  proto3(
    "// a\n/* b */option java_package=\"a\" 'b';option optimize_for=SPEED;message M{/** c */fixed64 a=0x1[jstype=JS_STRING];}",
  ),
  proto2('message M{required bytes a=1[default="\\x00\\377\\n"];optional string b=2[default="\\u00e9"];}'),
  proto2(
    "message M{optional double a=1[default=-inf];optional float b=2[default=1.5e3];optional sint64 c=3[default=-010];}",
  ),
  proto2(
    "enum E{A=1;}message M{optional E e=1[default=A];optional bool b=2[default=true];repeated E r=3[packed=true];}",
  ),
  proto2(
    "message M{repeated group G=1{optional M m=1;}oneof o{group H=2{}}extensions 3 to 9;}extend M{optional group X=3{}}",
  ),
  proto2("message S{option message_set_wire_format=true;extensions 4 to max;}message M{extend S{optional M m=4;}}"),
  proto2('message M{extensions 1[declaration={number:1,full_name:".x",type:"int32"}];}extend M{optional int32 x=1;}'),
  edition(
    2023,
    "option features.field_presence=IMPLICIT;message M{M m=1[features.message_encoding=DELIMITED];reserved a;}",
  ),
  edition(
    2023,
    "enum E{option features={enum_type:CLOSED};A=1;}message M{E e=1[features.field_presence=LEGACY_REQUIRED];}",
  ),
  edition(
    2023,
    "message M{repeated int32 a=1[features.repeated_field_encoding=EXPANDED];string s=2[features.utf8_validation=NONE];}",
  ),
  edition(2024, "package p;export message M{local enum E{E_A=0;}E e=1;}local message N{}"),
  proto2('import public "i";extend i.I{repeated i.E e=1;}message M{optional i.I i=1;}'),
  proto3('import "google/protobuf/struct.proto";message M{map<bool,google.protobuf.Value> v=1;}'),
  proto3('import "o";option(o)={i:-1 o:[{f:inf},<b:"a">] m{key:"k" value:t} e:A G{u:0x1} [x]:[1,2] r:1};'),
  edition(2024, 'import option "o";option(o).s="a";option(o).(x)=-1;option(d)=nan;option(.d)=1;'),
];

export const PROTO_WORDS = [
  ..."{}[]()<>=;,.:-'\"\n",
  ..."// /* */ \\x \\u \\U \\0 \xef\xbb\xbf \xff __proto__ constructor M E inf nan true max to stream".split(" "),
  ..."message enum oneof extend group option optional repeated required reserved extensions map package".split(" "),
  ..."int32 uint64 sfixed64 float double bool string bytes default json_name packed map_entry features".split(" "),
  ...['"proto2"', '"proto3"', '"2023"', '"2024"', '"__proto__"', '"$unknown"', '"\\""', '"input.proto"'],
];
