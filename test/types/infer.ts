// Checked by the compiler against the built package, and never run.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import {
  decode,
  encode,
  enumeration,
  extension,
  field,
  type Infer,
  type InferInit,
  message,
  protobuf,
} from "protolink";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Holds<Checks extends true[]> = Checks;
type Unset = null | undefined;

export const Open = enumeration("Open", { ZERO: 0, ONE: 1 });
export const Closed = enumeration("Closed", { ONE: 1, TWO: 2 }, { closed: true });
export const Leaf = message("Leaf", { id: field.int64(1), note: field.string(2).optional() });
export const Wide = message("Wide", {
  userId: field.string(1),
  data: field.bytes(2),
  needed: field.bool(3).required(),
  size: field.int32(4).default(5),
  text: field.uint64(5).as("string"),
  floats: field.float(6).repeated().typedArray(),
  leaves: field.message(7, () => Leaf).repeated(),
  scores: field.map(8, "int32", "double"),
  closed: field.enum(9, Closed).optional(),
  open: field.enum(10, Open),
  byName: field.map(14, "string", Closed),
  k: field.oneof({ a: field.int32(11), b: field.string(12) }),
  "[p.more]": field.int32(13).repeated(),
});
type Leaf = Infer<typeof Leaf>;
type Wide = {
  userId: string;
  data: Uint8Array;
  needed: boolean;
  size?: number;
  text: string;
  floats: Float32Array;
  leaves: Leaf[];
  scores: { [key: string]: number };
  closed?: 1 | 2;
  byName: { [key: string]: 1 | 2 };
  open: 0 | 1 | (number & {});
  k?: { case: "a"; value: number } | { case: "b"; value: string };
  "[p.more]"?: number[];
  $unknown?: Uint8Array[];
};
type LeafInit = {
  readonly id?: bigint | number | Unset;
  readonly note?: string | Unset;
  readonly $unknown?: readonly Uint8Array[] | undefined;
};

const decoded = decode(Leaf, new ArrayBuffer(0));
const list = protobuf.decodeList(Leaf, new Uint8Array(0));
const level = extension(Leaf, "p.level", field.int64(9)).get(decoded);
const standard: StandardSchemaV1<LeafInit, Leaf> = Leaf;

export type Exact = Holds<
  [
    Same<Leaf, { id: bigint; note?: string; $unknown?: Uint8Array[] }>,
    Same<Infer<typeof Wide>, Wide>,
    Same<InferInit<typeof Leaf>, LeafInit>,
    Same<Infer<typeof Open>, 0 | 1>,
    Same<Infer<typeof Closed>, 1 | 2>,
    Same<typeof decoded, Leaf>,
    Same<typeof list, Leaf[]>,
    Same<typeof level, bigint | undefined>,
    Same<StandardSchemaV1.InferOutput<typeof Leaf>, StandardSchemaV1.InferOutput<typeof standard>>,
    Same<StandardSchemaV1.InferInput<typeof Leaf>, LeafInit>,
  ]
>;

const Tree = message("Tree", {
  n: field.int32(1),
  left: field.message(2, () => Tree),
  list: field.message(3, () => Tree).repeated(),
  map: field.map(4, "string", () => Tree),
  k: field.oneof({ tree: field.message(5, () => Tree) }),
});
const Ping = message("Ping", { n: field.int32(1), pong: field.message(2, () => Pong) });
const Pong = message("Pong", { s: field.string(1), pings: field.message(2, () => Ping).repeated() });
type Tree = Infer<typeof Tree>;

export type Recursive = Holds<
  [
    Same<NonNullable<Tree["left"]>["list"][0]["map"][string]["n"], number>,
    Same<NonNullable<Tree["k"]>["value"], Tree>,
    Same<Infer<typeof Pong>["pings"], Infer<typeof Ping>[]>,
    Same<NonNullable<Infer<typeof Pong>["pings"][0]["pong"]>["s"], string>,
  ]
>;

encode(Wide, decode(Wide, new Uint8Array(0))) satisfies Uint8Array<ArrayBuffer>;
encode(Tree, decode(Tree, new Uint8Array(0)));
encode(Wide, {
  data: new ArrayBuffer(0),
  floats: [1],
  leaves: [{ id: 1 }],
  scores: new Map([[1, 1]]),
  open: 7,
  k: null,
});

// @ts-expect-error: the key is userId
encode(Wide, { user_id: "x" });
// @ts-expect-error: a oneof's member is not a key
encode(Wide, { a: 1 });
// @ts-expect-error: no such case
encode(Wide, { k: { case: "z", value: 1 } });
// @ts-expect-error: another case's value
encode(Wide, { k: { case: "a", value: "" } });
// @ts-expect-error: an enum's name
encode(Wide, { open: "ONE" });
// @ts-expect-error: not in the closed enum
encode(Wide, { closed: 3 });
// @ts-expect-error: text for bytes
encode(Wide, { data: "test" });
// @ts-expect-error: a null element
encode(Wide, { leaves: [null] });
// @ts-expect-error: a wrong value deep in a recursive type
encode(Ping, { pong: { pings: [{ n: "1" }] } });
// @ts-expect-error: not a map's key
field.map(1, "double", "bool");
// @ts-expect-error: two labels
field.int32(1).optional().repeated().required();
// @ts-expect-error: a list in a oneof
field.oneof({ a: field.int32(1).repeated() });
// @ts-expect-error: only numbers make a typed array
field.string(1).repeated().typedArray();
// @ts-expect-error: only 64-bit integers can be strings
field.int32(1).as("string");
// @ts-expect-error: a default of another type
field.int32(1).default("1");
// @ts-expect-error: a schema where its function belongs
field.message(1, Leaf);
