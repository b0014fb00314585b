// From what is in the editors to what the page shows, as plain data.
import { DecodeError, decode, EncodeError, encode, SchemaError } from "protolink";
import { fromJsonString, toJsonString } from "protolink/json";
import { parseProto } from "protolink/proto";
import { ByteTextError, fromBase64, fromHex, guessEncoding } from "../byte-text.js";
import { splitFields } from "./split-fields.js";

/** How many bytes are shown at once. It bounds the page's work, whatever the size of the message. */
const PAGE_BYTES = 512;

/**
 * The request has `proto`, `typeName`, and either `json` or `byteText` with its `encoding`. The result has as
 * much as could be worked out, and a `problem` if that is not all. Its `source` names the step that failed.
 */
export function analyse(request) {
  const result = {};
  let source = "proto";
  try {
    const registry = parseProto(request.proto);
    result.typeNames = messageNames(registry);
    result.typeName = result.typeNames.includes(request.typeName) ? request.typeName : result.typeNames[0];
    if (result.typeName === undefined) throw new SchemaError("the schema declares no message");
    const schema = registry.message(result.typeName);

    if (request.json !== undefined) {
      source = "json";
      result.bytes = encode(schema, fromJsonString(schema, request.json, { registry }));
    } else {
      source = "byteText";
      result.encoding = request.encoding ?? guessEncoding(request.byteText);
      result.bytes = result.encoding === "hex" ? fromHex(request.byteText) : fromBase64(request.byteText);
      Object.assign(result, decodeToJson(schema, result.bytes, registry));
    }
    Object.assign(result, pageAt(schema, result.bytes, result.problem?.offset ?? 0));
  } catch (error) {
    result.problem = problemOf(error, source);
  }
  return result;
}

/** Another page of bytes that were analysed, without decoding them again. */
export function turnPage({ proto, typeName, bytes, offset }) {
  return pageAt(parseProto(proto).message(typeName), bytes, offset);
}

/** Without the entries of maps, and with imported types last. */
function messageNames(registry) {
  const names = registry.names("message").filter((name) => !registry.options(name).mapEntry);
  const isBuiltIn = (name) => name.startsWith("google.protobuf.");
  return names.sort((a, b) => isBuiltIn(a) - isBuiltIn(b));
}

function decodeToJson(schema, bytes, registry) {
  let source = "bytes";
  try {
    const message = decode(schema, bytes);
    // Valid bytes can still have no JSON form, as with an Any of a type that the schema lacks.
    source = "decoded";
    return { json: toJsonString(schema, message, { registry, indent: 2 }) };
  } catch (error) {
    return { problem: problemOf(error, source) };
  }
}

/** The page that holds `offset`, or the last page if that is the end. */
function pageAt(schema, bytes, offset) {
  const lastByte = Math.max(0, bytes.length - 1);
  const start = Math.floor(Math.min(offset, lastByte) / PAGE_BYTES) * PAGE_BYTES;
  const page = { start, end: Math.min(bytes.length, start + PAGE_BYTES) };
  return { page, fields: splitFields(schema, bytes, page) };
}

function problemOf(error, source) {
  if (![SchemaError, DecodeError, EncodeError, ByteTextError].some((kind) => error instanceof kind)) throw error;
  const { code, path, line, column } = error;
  const text = error.reason ?? error.message.replace(`${error.file}:${line}:${column}: `, "");
  // After its first line, the reason for a fault in text shows the place with a caret.
  const [reason, ...excerpt] = text.split("\n");
  const offset = source === "bytes" ? error.offset : undefined;
  return { source, code, path, line, column, offset, reason, excerpt: excerpt.join("\n") };
}
