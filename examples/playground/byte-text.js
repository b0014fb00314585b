// Bytes as people paste and copy them: hex and base64.

/** Text that is not the hex or base64 that it was read as. `line` and `column` count from 1. */
export class ByteTextError extends Error {
  name = "ByteTextError";

  constructor(reason, text, index) {
    super(reason);
    const lines = text.slice(0, index).split("\n");
    this.line = lines.length;
    this.column = lines.at(-1).length + 1;
  }
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** Few enough arguments for one call. */
const CHARS_PER_CALL = 8192;

export const toHex = (bytes) => Array.from(bytes, (byte) => HEX_PAIRS[byte]).join(" ");

export function toBase64(bytes) {
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHARS_PER_CALL) {
    binary += String.fromCharCode(...bytes.subarray(at, at + CHARS_PER_CALL));
  }
  return btoa(binary);
}

/** Text that could be either is hex. So is text with hex's separators, so that a typo in it is reported as one. */
export function guessEncoding(text) {
  const trimmed = text.trim();
  if (trimmed.endsWith("=")) return "base64";
  return /^0x|[,:\\]|\S[ \t]+\S/.test(trimmed) || !/[^\da-f\s]/i.test(trimmed) ? "hex" : "base64";
}

function unexpected(text, index, expected) {
  const found = JSON.stringify(String.fromCodePoint(text.codePointAt(index)));
  return new ByteTextError(`${found} is not ${expected}`, text, index);
}

/** Takes `08 96 01`, `089601`, `08:96:01`, `0x8, 0x96, 0x1` and `\x08\x96\x01`. */
export function fromHex(text) {
  const bytes = new Uint8Array(text.length >> 1);
  let length = 0;
  for (const match of text.matchAll(/(0x|\\x)?([\da-f]+)|[^\s,:]/gi)) {
    const [token, prefix, digits] = match;
    if (digits === undefined) throw unexpected(text, match.index, "a hex digit");
    if (digits.length % 2 === 1 && !(prefix && digits.length === 1)) {
      const end = match.index + token.length;
      if (/[^\s,:\\]/.test(text.charAt(end))) throw unexpected(text, end, "a hex digit");
      throw new ByteTextError("a byte needs two hex digits", text, end - 1);
    }
    for (let at = 0; at < digits.length; at += 2) bytes[length++] = Number.parseInt(digits.slice(at, at + 2), 16);
  }
  return bytes.slice(0, length);
}

/** Takes the standard alphabet and the one for URLs, with or without padding and white space. */
export function fromBase64(text) {
  const stray = text.search(/[^\w+/=\s-]/);
  if (stray >= 0) throw unexpected(text, stray, "a base64 character");
  const padding = text.indexOf("=");
  if (padding >= 0 && /[^=\s]/.test(text.slice(padding))) {
    throw new ByteTextError('"=" may stand only at the end', text, padding);
  }
  const body = padding < 0 ? text : text.slice(0, padding);
  const digits = body.replace(/\s+/g, "").replaceAll("-", "+").replaceAll("_", "/");
  if (digits.length % 4 === 1) {
    throw new ByteTextError("the base64 ends in the middle of a byte", text, body.trimEnd().length - 1);
  }
  const binary = atob(digits);
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
}
