import { extname } from "node:path";
import type { Format } from "../../formats/format.js";
import { json } from "../../formats/json/index.js";
import { protobuf } from "../../formats/protobuf.js";
import { text } from "../../formats/text/index.js";
import { graph } from "../../protostuff/graph.js";
import { protostuff } from "../../protostuff/protostuff.js";
import { UsageError } from "../flags.js";

export const FORMAT_NAMES = ["protobuf", "protostuff", "graph", "json", "jsonl", "text"] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

export const FORMATS: Record<FormatName, Format<object, object>> = {
  protobuf,
  protostuff,
  graph,
  json,
  jsonl: json,
  text,
};

const BY_EXTENSION = new Map<string, FormatName>([
  [".binpb", "protobuf"],
  [".pb", "protobuf"],
  [".json", "json"],
  [".jsonl", "jsonl"],
  [".ndjson", "jsonl"],
  [".txtpb", "text"],
  [".textproto", "text"],
  [".pbtxt", "text"],
]);

export function formatOfPath(path = ""): FormatName | undefined {
  return BY_EXTENSION.get(extname(path).toLowerCase());
}

export function isBinary(name: FormatName): boolean {
  return "encodeDelimited" in FORMATS[name];
}

/** Fills in the formats that neither a flag nor a file's name gives. */
export function chooseFormats(
  from: FormatName = "protobuf",
  given: FormatName | undefined,
  stream: boolean | undefined,
): { from: FormatName; to: FormatName; isStream: boolean } {
  const to = given ?? (!isBinary(from) ? "protobuf" : stream ? "jsonl" : "json");
  const isStream = stream === true || from === "jsonl" || to === "jsonl";
  const single = [from, to].find((name) => name === "json" || name === "text");
  if (isStream && single !== undefined) {
    throw new UsageError(`${single} holds one message, not a stream; for a message on each line, use jsonl`);
  }
  return { from, to, isStream };
}
