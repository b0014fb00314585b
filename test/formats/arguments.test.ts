import { decode, encode, field, message, validate } from "protolink";
import { fromJsonString, toJsonString } from "protolink/json";
import { protostuff } from "protolink/protostuff";
import { fromText, toText } from "protolink/text";
import { expect, test } from "vitest";

const Order = message("Order", { count: field.int32(1) });

test.for([
  ["encode", encode, { count: 1 }],
  ["encode, by name", encode, "Order"],
  ["decode", decode, Uint8Array.of(8, 1)],
  ["validate", validate, { count: 1 }],
  ["protostuff.encode", protostuff.encode, { count: 1 }],
  ["toJsonString", toJsonString, { count: 1 }],
  ["fromJsonString", fromJsonString, "{}"],
  ["toText", toText, { count: 1 }],
  ["fromText", fromText, "count: 1"],
])("%s says so when the schema does not come first", ([, call, value]) => {
  expect(() => call(value, Order)).toThrow("the first argument must be a schema");
});
