// The schemas of the well-known types. Each definition is one pure call, so that a bundler drops those not in use.
import { message } from "../engine/define.js";
import { field } from "../schema/builder.js";
import type { InitOf, MessageOf, Shape } from "../schema/builder-types.js";
import { enumeration } from "../schema/enumeration.js";
import type { Infer, InferInit, MessageSchema } from "../schema/schema.js";
import type { ListMessage, StructMessage, ValueMessage } from "../schema/struct-json.js";

/** The fields come from a function because a bundler keeps the calls among a pure call's arguments. */
function define<S extends Shape>(name: string, shape: () => S): MessageSchema<MessageOf<S>, InitOf<S>> {
  return message(`google.protobuf.${name}`, shape());
}

function timeFields() {
  return { seconds: field.int64(1), nanos: field.int32(2) };
}

/** A message of any type, as its type's URL and its bytes. */
export const Any = /* @__PURE__ */ define("Any", () => ({ typeUrl: field.string(1), value: field.bytes(2) }));
export type Any = Infer<typeof Any>;

/** A signed span of time. `seconds` and `nanos` have the same sign. */
export const Duration = /* @__PURE__ */ define("Duration", timeFields);
export type Duration = Infer<typeof Duration>;

/** A point in time, counted from 1970 in UTC. `nanos` is never negative. Encoding also takes a `Date`. */
export const Timestamp: MessageSchema<Timestamp, InferInit<typeof Duration> | Date> = /* @__PURE__ */ define(
  "Timestamp",
  timeFields,
);
export type Timestamp = MessageOf<ReturnType<typeof timeFields>>;

/** A message with no fields. */
export const Empty = /* @__PURE__ */ define("Empty", () => ({}));
export type Empty = Infer<typeof Empty>;

/** A set of fields, each a dotted path of the names in the .proto. */
export const FieldMask = /* @__PURE__ */ define("FieldMask", () => ({ paths: field.string(1).repeated() }));
export type FieldMask = Infer<typeof FieldMask>;

/** JSON's `null`. */
export const NullValue = /* @__PURE__ */ enumeration("google.protobuf.NullValue", { NULL_VALUE: 0 });
export type NullValue = Infer<typeof NullValue>;

type Unknown = { readonly $unknown?: readonly Uint8Array[] | undefined };
type StructInit = Unknown & {
  readonly fields?: { readonly [key: string]: ValueInit } | ReadonlyMap<string, ValueInit> | null | undefined;
};
type ListValueInit = Unknown & { readonly values?: readonly ValueInit[] | null | undefined };
type ValueInit = Unknown & {
  readonly kind?:
    | Exclude<Value["kind"], { case: "structValue" | "listValue" }>
    | { readonly case: "structValue"; readonly value: StructInit }
    | { readonly case: "listValue"; readonly value: ListValueInit }
    | null
    | undefined;
};

/** A JSON object. */
export const Struct: MessageSchema<Struct, StructInit> = /* @__PURE__ */ define("Struct", () => ({
  fields: field.map(1, "string", () => Value),
}));
export type Struct = StructMessage;

/** A JSON value. */
export const Value: MessageSchema<Value, ValueInit> = /* @__PURE__ */ define("Value", () => ({
  kind: field.oneof({
    nullValue: field.enum(1, NullValue),
    numberValue: field.double(2),
    stringValue: field.string(3),
    boolValue: field.bool(4),
    structValue: field.message(5, () => Struct),
    listValue: field.message(6, () => ListValue),
  }),
}));
export type Value = ValueMessage;

/** A JSON array. */
export const ListValue: MessageSchema<ListValue, ListValueInit> = /* @__PURE__ */ define("ListValue", () => ({
  values: field.message(1, () => Value).repeated(),
}));
export type ListValue = ListMessage;

/** Wraps one `double` value, to give it presence. */
export const DoubleValue = /* @__PURE__ */ define("DoubleValue", () => ({ value: field.double(1) }));
export type DoubleValue = Infer<typeof DoubleValue>;

/** Wraps one `float` value, to give it presence. */
export const FloatValue = /* @__PURE__ */ define("FloatValue", () => ({ value: field.float(1) }));
export type FloatValue = Infer<typeof FloatValue>;

/** Wraps one `int64` value, to give it presence. */
export const Int64Value = /* @__PURE__ */ define("Int64Value", () => ({ value: field.int64(1) }));
export type Int64Value = Infer<typeof Int64Value>;

/** Wraps one `uint64` value, to give it presence. */
export const UInt64Value = /* @__PURE__ */ define("UInt64Value", () => ({ value: field.uint64(1) }));
export type UInt64Value = Infer<typeof UInt64Value>;

/** Wraps one `int32` value, to give it presence. */
export const Int32Value = /* @__PURE__ */ define("Int32Value", () => ({ value: field.int32(1) }));
export type Int32Value = Infer<typeof Int32Value>;

/** Wraps one `uint32` value, to give it presence. */
export const UInt32Value = /* @__PURE__ */ define("UInt32Value", () => ({ value: field.uint32(1) }));
export type UInt32Value = Infer<typeof UInt32Value>;

/** Wraps one `bool` value, to give it presence. */
export const BoolValue = /* @__PURE__ */ define("BoolValue", () => ({ value: field.bool(1) }));
export type BoolValue = Infer<typeof BoolValue>;

/** Wraps one `string` value, to give it presence. */
export const StringValue = /* @__PURE__ */ define("StringValue", () => ({ value: field.string(1) }));
export type StringValue = Infer<typeof StringValue>;

/** Wraps one `bytes` value, to give it presence. */
export const BytesValue = /* @__PURE__ */ define("BytesValue", () => ({ value: field.bytes(1) }));
export type BytesValue = Infer<typeof BytesValue>;
