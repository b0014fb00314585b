// Answers the runner's requests: node testee.js ENGINE DESCRIPTOR_SET. Each message on stdin and stdout follows its
// length, as four little-endian bytes.
import { DecodeError, decode, EncodeError, encode } from "protolink";
import { ENGINES } from "./engines.js";

const [engine, setPath] = process.argv.slice(2);
const registry = await ENGINES[engine](setPath);
const Request = registry.findMessage("conformance.ConformanceRequest");
const Response = registry.findMessage("conformance.ConformanceResponse");

// From conformance.proto: TestCategory, and the payload that answers each WireFormat.
const JSON_IGNORE_UNKNOWN_PARSING_TEST = 3;
const PAYLOADS = { 1: "protobufPayload", 2: "jsonPayload", 4: "textPayload" };

/** Each is loaded on first use, so that an entry that fails to load fails only its own tests. */
const FORMATS = {
  protobufPayload: async () => ({ read: decode, write: encode, options: {} }),
  async jsonPayload({ testCategory }) {
    const { fromJsonString, toJsonString } = await import("protolink/json");
    const ignoreUnknownFields = testCategory === JSON_IGNORE_UNKNOWN_PARSING_TEST;
    return { read: fromJsonString, write: toJsonString, options: { registry, ignoreUnknownFields } };
  },
  async textPayload({ printUnknownFields }) {
    const { fromText, toText } = await import("protolink/text");
    return { read: fromText, write: toText, options: { registry, printUnknownFields } };
  },
};

/** Only the library's own errors count as a refusal. Any other is thrown, and fails the test. */
async function resultOf(request) {
  // The runner first asks which failures are expected: an empty FailureSet says none.
  if (request.messageType === "conformance.FailureSet") return { case: "protobufPayload", value: new Uint8Array() };
  const schema = registry.findMessage(request.messageType);
  const payload = PAYLOADS[request.requestedOutputFormat];
  const from = await FORMATS[request.payload.case](request);
  const to = await FORMATS[payload](request);
  let message;
  try {
    message = from.read(schema, request.payload.value, from.options);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { case: "parseError", value: error.message };
  }
  try {
    return { case: payload, value: to.write(schema, message, to.options) };
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    return { case: "serializeError", value: error.message };
  }
}

async function* framesOf(chunks) {
  let pending = Buffer.alloc(0);
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= 4) {
      const end = 4 + pending.readUInt32LE(0);
      if (pending.length < end) break;
      yield pending.subarray(4, end);
      pending = pending.subarray(end);
    }
  }
}

for await (const frame of framesOf(process.stdin)) {
  const result = await resultOf(decode(Request, frame)).catch((error) => ({
    case: "runtimeError",
    value: String(error?.stack ?? error),
  }));
  const body = encode(Response, { result });
  const length = Buffer.alloc(4);
  length.writeUInt32LE(body.length);
  process.stdout.write(Buffer.concat([length, body]));
}
