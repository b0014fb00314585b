import { encoder } from "../../wire/text.js";
import type { Format } from "../format.js";
import { decodeText, fromText, mergeText } from "./from-text.js";
import type { FromTextOptions } from "./parser.js";
import { type ToTextOptions, toText } from "./printer.js";

export { type FromTextOptions, fromText, type ToTextOptions, toText };

/** The text format as bytes. It writes UTF-8, and reads UTF-8 and UTF-16. */
export const text: Format<ToTextOptions, FromTextOptions> = {
  mediaType: "text/x-protobuf",
  encode: (schema, message, options) => encoder.encode(toText(schema, message, options)),
  decode: decodeText,
  mergeFrom: mergeText,
};
