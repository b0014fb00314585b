import type { BinaryFormat, Format } from "../formats/format.js";
import { describe } from "../wire/errors.js";

/** True for lengths and false for lines. It asks the format, so that a bundle holds only the formats that it uses. */
export function isDelimited(format: Format): format is BinaryFormat {
  if ((format as Partial<BinaryFormat> | null)?.encodeDelimited !== undefined) return true;
  if (format?.mediaType === "application/json") return false;
  throw new TypeError(
    `a stream's format must be a binary format or json, got ${describe(format?.mediaType ?? format)}`,
  );
}
