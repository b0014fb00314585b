import { encode } from "protolink";
import { Greeting } from "./greeting_pb.js";

self.onmessage = ({ data: message }) => {
  const bytes = encode(Greeting, message);
  self.postMessage(bytes, [bytes.buffer]);
  self.postMessage(bytes.length);
};
