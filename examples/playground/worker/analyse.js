// From what is in the editors to what the page shows, as plain data.
import { DecodeError, decode, EncodeError, encode, SchemaError } from "protolink";
import { fromJsonString, toJsonString } from "protolink/json";
import { parseProto } from "protolink/proto";
import { ByteTextError, fromBase64, fromHex, guessEncoding } from "../byte-text.js";
import { splitFields } from "./split-fields.js";

/** How many bytes are shown at once. It bounds the page's work, whatever the size of the message. */
const PAGE_BYTES = 512;

/**
 * The request has `proto`, `typeName`, `page`, and either `json` or `byteText` with its `encoding`. The result has as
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
    result.page = pageOf(result.bytes.length, request.page ?? Math.floor((result.problem?.offset ?? 0) / PAGE_BYTES));
    result.fields = splitFields(schema, result.bytes, result.page);
  } catch (error) {
    result.problem = problemOf(error, source);
  }
  return result;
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

function pageOf(length, wanted) {
  const count = Math.max(1, Math.ceil(length / PAGE_BYTES));
  const index = Math.min(wanted, count - 1);
  return { index, count, start: index * PAGE_BYTES, end: Math.min(length, (index + 1) * PAGE_BYTES) };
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
