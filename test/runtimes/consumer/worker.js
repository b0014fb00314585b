// Decodes each Order that it is sent, and transfers its encoding back.
import { parentPort } from "node:worker_threads";
import { decode, encode } from "protolink";
import { Order } from "./gen/shop_pb.js";

parentPort.on("message", (input) => {
  const order = decode(Order, input, { copyBytes: true });
  const bytes = encode(Order, order);
  parentPort.postMessage({ order, bytes }, [bytes.buffer]);
});
