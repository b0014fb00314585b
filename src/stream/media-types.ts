import type { Format } from "../formats/format.js";
import { json } from "../formats/json/index.js";
import { protobuf } from "../formats/protobuf.js";
import { graph } from "../protostuff/graph.js";
import { protostuff } from "../protostuff/protostuff.js";

const JSON_TYPE = /^(?:application|text)\/(?:(?:x-)?(?:json|ndjson|jsonl|json-?lines)|[\w.-]+\+json)$/;
const PROTOBUF_TYPE =
  /^application\/(?:(?:x-)?proto(?:buf)?|x-google-protobuf|vnd\.google\.protobuf|[\w.-]+\+protobuf)$/;

/** The format that a `Content-Type` names, in any letter case and with any parameters, or undefined. */
export function formatFor(mediaType: string | null | undefined): Format | undefined {
  const type = mediaType?.split(";", 1)[0].trim().toLowerCase() ?? "";
  if (JSON_TYPE.test(type)) return json;
  if (PROTOBUF_TYPE.test(type)) return protobuf;
  return [protostuff, graph].find((format) => format.mediaType === type);
}
