// Must compile without Node's types. Each expected error shows that a type did not decay to `any`.
import { decode, encode, field, type Infer, message } from "protolink";
import { loadDescriptorSet } from "protolink/descriptor";
import { History } from "protolink/history";
import { toJsonString } from "protolink/json";
import { parseProto, type Registry } from "protolink/proto";
import { graph } from "protolink/protostuff";
import { decodeStream } from "protolink/stream";
import { fromText } from "protolink/text";
import { Timestamp } from "protolink/wkt";
import { Item } from "./gen/shop_pb.js";
import { Order } from "./gen-ts/shop_pb.js";

const Event = message("Event", { id: field.int64(1), at: field.message(2, () => Timestamp) });

export const bytes: Uint8Array<ArrayBuffer> = encode(Event, { id: 7n, at: new Date() });
export const events: (Infer<typeof Event> | undefined)[] = [
  decode(Event, bytes),
  graph.decode(Event, bytes),
  fromText(Event, ""),
  new History(Event, decode(Event, bytes)).undo(),
];
export const registries: Registry[] = [parseProto(""), loadDescriptorSet(bytes)];
export const orders: AsyncIterable<Order> = decodeStream(Order, new Blob([bytes]).stream());

// @ts-expect-error: an int64 decodes to a bigint
export const id: number = decode(Event, bytes).id;
// @ts-expect-error: a sku is a string
encode(Order, { items: [{ sku: 1 }] });
// @ts-expect-error: a count is a number
toJsonString(Item, { count: "1" });
