import { field, message } from "protolink";
import { Any, Int32Value, Struct, Timestamp, Value } from "protolink/wkt";
import { compiled } from "../support/load.js";

export const shop = compiled({
  "shop.proto": `syntax = "proto3"; package shop;
    ${["any", "struct", "timestamp", "wrappers"].map((name) => `import "google/protobuf/${name}.proto";`).join("")}
    message Item { string sku = 1; double unit_price = 2; repeated string tags = 3; }
    message Order {
      google.protobuf.Timestamp placed_at = 1; google.protobuf.Struct meta = 2; int64 id = 3; optional string note = 4;
      Item gift = 5; repeated Item items = 6; map<string, Item> by_name = 7; repeated double weights = 8;
      oneof pay { string card = 9; Item swap = 10; }
      Order parent = 11; google.protobuf.Any detail = 12; google.protobuf.Value extra = 13;
      google.protobuf.Int32Value rank = 14;
    }`,
});

export const Item = message("shop.Item", {
  sku: field.string(1),
  unitPrice: field.double(2),
  tags: field.string(3).repeated(),
});

export const Order = message("shop.Order", {
  placedAt: field.message(1, () => Timestamp),
  meta: field.message(2, () => Struct),
  id: field.int64(3),
  note: field.string(4).optional(),
  gift: field.message(5, () => Item),
  items: field.message(6, () => Item).repeated(),
  byName: field.map(7, "string", () => Item),
  weights: field.double(8).repeated(),
  pay: field.oneof({ card: field.string(9), swap: field.message(10, () => Item) }),
  parent: field.message(11, () => Order),
  detail: field.message(12, () => Any),
  extra: field.message(13, () => Value),
  rank: field.message(14, () => Int32Value),
});

export const ORDERS = [
  ["built", Order],
  ["loaded", shop.schema("shop.Order")],
] as const;

/** Holds its values in every other form that a registry offers. */
export const MappedOrder = shop.schema("shop.Order", {
  keepCase: true,
  int64: "string",
  typedArrays: true,
  timestamp: "date",
  struct: "json",
});
