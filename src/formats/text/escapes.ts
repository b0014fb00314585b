// C's string escapes, as the text format, .proto files and a descriptor's bytes defaults have them.
import { encoder, putUtf8 } from "../../wire/text.js";

// biome-ignore format: a table
const NAMED: Readonly<Record<string, number>> = {
  a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, "?": 63, "\\": 92,
};

/** protoc writes only these by name, and every other byte beyond printable ASCII in octal. */
const WRITTEN_BY_NAME = ["t", "n", "r", '"', "'", "\\"];

const SPELLINGS = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) => {
  const name = WRITTEN_BY_NAME.find((letter) => NAMED[letter] === byte);
  if (name !== undefined) return `\\${name}`;
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, "0")}`;
});

/** Bytes as ASCII that can stand between quotes of either kind. */
export function escapeBytes(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += SPELLINGS[byte];
  return text;
}

/** As `escapeBytes`, for the UTF-8 of `text`. */
export function escapeString(text: string): string {
  return /[^ -~]|["'\\]/.test(text) ? escapeBytes(encoder.encode(text)) : text;
}

/** The index of the quote that closes the literal which opens at `start`, or -1 if its line ends first. */
export function closingQuote(text: string, start: number): number {
  const quote = text[start];
  let isEscaped = false;
  for (let i = start + 1; i < text.length && text[i] !== "\n"; i++) {
    if (text[i] === quote && !isEscaped) return i;
    isEscaped = text[i] === "\\" && !isEscaped;
  }
  return -1;
}

/** Makes the error for a bad escape, whose backslash is at `index`. */
export type EscapeFault = (index: number, reason: string) => Error;

const NUMERIC = /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y;

/** The bytes that the inside of a string literal stands for. Plain characters and `\u` escapes give their UTF-8. */
export function unescapeBytes(text: string, fault: EscapeFault): Uint8Array {
  // No escape is shorter than its bytes, so the result can take the place of the literal's own UTF-8.
  const bytes = encoder.encode(text);
  let length = 0;
  let from = 0;
  for (let at = text.indexOf("\\"); at >= 0; at = text.indexOf("\\", from)) {
    if (at > from) length = putUtf8(bytes, length, text.slice(from, at));
    const named = NAMED[text.charAt(at + 1)];
    if (named !== undefined) {
      bytes[length++] = named;
      from = at + 2;
      continue;
    }
    NUMERIC.lastIndex = at;
    const match = NUMERIC.exec(text);
    if (match === null) throw fault(at, "not an escape; a backslash itself is written \\\\");
    const [whole, octal, hex, short, long] = match;
    const value = Number.parseInt(octal ?? hex ?? short ?? long, octal === undefined ? 16 : 8);
    if (short === undefined && long === undefined) {
      if (value > 0xff) throw fault(at, `${whole} does not fit a byte`);
      bytes[length++] = value;
    } else {
      if (value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff)) throw fault(at, `${whole} is not a character`);
      length = putUtf8(bytes, length, String.fromCodePoint(value));
    }
    from = at + whole.length;
  }
  return from === 0 ? bytes : bytes.slice(0, putUtf8(bytes, length, text.slice(from)));
}
