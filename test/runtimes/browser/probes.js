// Runs in the page. Each export reports what it saw, for chromium.js to judge.
import { decode, encode } from "protolink";
import { History } from "protolink/history";
import { fromJsonString, json, toJsonString } from "protolink/json";
import { parseProto } from "protolink/proto";
import { decodeStream, encodeStream } from "protolink/stream";
import { fromText, toText } from "protolink/text";
import { Greeting } from "./greeting_pb.js";

/** Runs `work`, and gives the policy's violations meanwhile. They arrive in order, so one made on purpose is the last. */
async function violationsDuring(work) {
  const violations = [];
  const ended = new Promise((resolve) => {
    document.addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI }) => {
      if (effectiveDirective === "style-src-attr") resolve();
      else violations.push(blockedURI);
    });
  });
  const result = work();
  document.createElement("p").setAttribute("style", "color: red");
  await ended;
  return { result, violations };
}

export const evaluation = () =>
  violationsDuring(() => {
    try {
      return new Function("return 'allowed'")();
    } catch (error) {
      return error.name;
    }
  });

export const inlineScript = () =>
  violationsDuring(() => {
    const script = document.createElement("script");
    script.text = "window.ranInline = true";
    document.head.append(script);
    return window.ranInline === true;
  });

function roundTrip(schema, message) {
  const bytes = encode(schema, message);
  return { bytes: [...bytes], decoded: decode(schema, bytes) };
}

export const generated = (message) => violationsDuring(() => roundTrip(Greeting, message));

export const parsed = ({ proto, message }) => roundTrip(parseProto(proto).message("demo.Greeting"), message);

export function transferred(message) {
  const worker = new Worker("probe-worker.js", { type: "module" });
  const replies = [];
  return new Promise((resolve, reject) => {
    worker.onerror = (event) => reject(new Error(event.message));
    worker.onmessage = ({ data }) => {
      if (replies.push(data) < 2) return;
      const [bytes, leftInWorker] = replies;
      resolve({ bytes: [...new Uint8Array(bytes.buffer)], decoded: decode(Greeting, bytes), leftInWorker });
    };
    worker.postMessage(message);
  });
}

export function asJson(message) {
  const written = toJsonString(Greeting, message);
  return { written, read: fromJsonString(Greeting, written) };
}

export function asText({ message, source }) {
  return { again: fromText(Greeting, toText(Greeting, message)), read: fromText(Greeting, source) };
}

/** Through a web stream of single bytes, which splits every character that has several. */
export async function streamed({ messages, lines }) {
  const options = lines ? { format: json } : {};
  const bytes = [];
  for await (const chunk of encodeStream(Greeting, messages, options)) bytes.push(...chunk);
  const source = new ReadableStream({
    start(controller) {
      for (const byte of bytes) controller.enqueue(Uint8Array.of(byte));
      controller.close();
    },
  });
  return { bytes, decoded: await Array.fromAsync(decodeStream(Greeting, source, options)) };
}

export function undone([first, second]) {
  const history = new History(Greeting, first);
  history.record(second);
  return [history.undo(), history.redo()];
}
