// The entries that need Node's types.
import { createReadStream } from "node:fs";
import type { ServiceHandlers } from "protolink/grpc";
import { readMessages } from "protolink/node";
import { decodeStream } from "protolink/stream";
import { Item, Order, type Shop } from "./gen/shop_pb.js";

export const handlers: ServiceHandlers<typeof Shop> = {
  find: (call, reply) => reply(null, { items: [call.request] }),
};
export const orders: AsyncIterable<Order> = decodeStream(Order, createReadStream("orders.bin"));

// @ts-expect-error: the schema decides the type
export const wrong: AsyncIterable<Order> = readMessages(Item, new URL("file:///items.bin"));
