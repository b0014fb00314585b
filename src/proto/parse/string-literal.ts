import { escapeBytes, unescapeBytes } from "../../formats/text/escapes.js";
import { encoder } from "../../wire/text.js";

/** Any escape, so that a match never begins at the second half of `\\`. */
const ESCAPE =
  /\\(?:([4-7][0-7]{2})|(?:u|U0000)([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})|(?:u|U0000)([dD][89a-fA-F][\da-fA-F]{2})|U(001[1-9a-fA-F][\da-fA-F]{4})|.)/g;

/** The bytes for the inside of a literal. `fault` is given the index of a bad escape. */
export function bytesOfLiteral(inside: string, fault: (index: number, reason: string) => Error): Uint8Array {
  if (!inside.includes("\\")) return encoder.encode(inside);
  const strict = inside.replace(ESCAPE, strictSpelling);
  return unescapeBytes(strict, (index, reason) => fault(strict === inside ? index : 0, reason));
}

/** protoc gives a meaning to some escapes in a .proto file that the text format refuses. */
function strictSpelling(
  whole: string,
  octal?: string,
  high?: string,
  low?: string,
  lone?: string,
  beyond?: string,
): string {
  if (octal) return escapeBytes(Uint8Array.of(Number.parseInt(octal, 8)));
  if (high && low) return String.fromCharCode(Number.parseInt(high, 16), Number.parseInt(low, 16));
  if (beyond) return `\\\\U${beyond.toLowerCase()}`;
  if (!lone) return whole;
  const unit = Number.parseInt(lone, 16);
  return escapeBytes(Uint8Array.of(0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)));
}
