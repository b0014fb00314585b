// A library with `declaration` on can export whatever it builds, only if each type within has a public name.
import { classSchema, create, enumeration, extension, field, lazy, message, pick, polymorphic } from "protolink";
import { History } from "protolink/history";
import { toJson } from "protolink/json";
import { parseProto } from "protolink/proto";
import { java } from "protolink/protostuff";
import { streamField } from "protolink/stream";
import { Struct, Timestamp, timestampFromDate } from "protolink/wkt";
export const Color = enumeration("Color", { RED: 0, BLUE: 1 }, { closed: true });
export const Open = enumeration("Open", { RED: 0, BLUE: 1 });
export const A = message("A", {
  b: field.bytes(1),
  t: field.message(2, () => Timestamp),
  c: field.enum(3, Color),
  m: field.map(4, "int32", "int64"),
  o: field.oneof({ x: field.string(5), y: field.message(6, () => Struct) }),
  j: field.message(7, () => Struct).as("json"),
});
export const B = message("B", { a: field.message(1, () => A).repeated(), n: field.int32(2) });
export const common = { id: field.int64(1), o: field.oneof({ x: field.string(5) }), a: field.message(9, () => A) };
export const P = pick(B, ["a.b"]);
export const L = lazy(B, ["a"]);
export const X = extension(B, "x", field.int32(100));
export class Dog {
  name = "";
}
export const DogSchema = classSchema(Dog, "Dog", { name: field.string(1) });
export const pet = polymorphic("Pet", { dog: field.message(1, () => DogSchema) });
export const Base = java.abstract("Base", { id: java.long });
export const J = java.class("J", {
  n: java.int,
  s: java.string,
  l: java.list(java.string),
  m: java.map(java.string, java.Long),
  a: java.array(java.int),
  d: java.dynamic(),
  e: java.enum("E", ["A"]),
  u: java.UUID,
  z: java.deprecated,
  sub: java.subclassOf(Base, []),
});
export const R = parseProto("");
export const M = R.message("x");
export const E = R.enum("x");
export const S = R.service("x");
export const v = toJson(A, {});
export const a = create(A);
export const h = new History(A, {});
export const f = streamField(B, "a", new Uint8Array());
export const fields = A.fields.map((f) => f.enum);
export const t = timestampFromDate(new Date());
