import { encoder } from "../../wire/text.js";
import type { Format } from "../format.js";
import { decodeText, fromText, mergeText } from "./from-text.js";
import type { TextReadOptions, TextWriteOptions } from "./options.js";
import { toText } from "./printer.js";

export { fromText, type TextReadOptions, type TextWriteOptions, toText };

/** The text format as bytes. It writes UTF-8, and reads UTF-8 and UTF-16. */
export const text: Format<TextWriteOptions, TextReadOptions> = {
  mediaType: "text/x-protobuf",
  encode: (schema, message, options) => encoder.encode(toText(schema, message, options)),
  decode: decodeText,
  mergeFrom: mergeText,
};
