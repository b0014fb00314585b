// What a browser bundle leaves out, for its twin platform-web.ts: mostly faster ways, where Node's Buffer exists.
import * as standard from "./text.js";
import { isAscii, MAX_SHORT_ASCII, shortAscii } from "./text.js";

type Slice = (this: Uint8Array, start: number, end: number) => string;
type Write = (this: Uint8Array, text: string, pos: number, room: number) => number;

const { latin1Slice, utf8Slice, utf8Write }: { latin1Slice?: Slice; utf8Slice?: Slice; utf8Write?: Write } =
  globalThis.Buffer?.prototype ?? {};
const text = String.fromCharCode;

/** From here on, clearing memory that is about to be overwritten costs more than asking Node not to. */
const MIN_UNCLEARED_BYTES = 8192;
/** A string cut from a window keeps that alive, so this bounds what one kept string can pin. */
const WINDOW_BYTES = 1024;
/** An input with no more strings than this would not pay for a window. */
const STRINGS_BEFORE_WINDOW = 8;
/** A shorter string is faster to make from its bytes. */
const MIN_WINDOW_TEXT = 4;
const MAX_MEDIUM_ASCII = 32;

/** Explains a failure whose real cause is that the call was given no schema, as when its arguments are swapped. */
export function checkTypeName(typeName: unknown, cause: unknown): void {
  if (typeName === undefined)
    throw new TypeError("the first argument must be a schema, which has a typeName", { cause });
}

/** An array that the caller must fill. */
export function allocate(size: number): Uint8Array<ArrayBuffer> {
  const uncleared = size >= MIN_UNCLEARED_BYTES ? globalThis.Buffer?.allocUnsafeSlow(size).buffer : undefined;
  return uncleared?.byteLength === size ? new Uint8Array(uncleared as ArrayBuffer) : new Uint8Array(size);
}

export function putUtf8(bytes: Uint8Array, pos: number, value: string): number {
  if (utf8Write === undefined) return standard.putUtf8(bytes, pos, value);
  return pos + utf8Write.call(bytes, value, pos, value.length * 3);
}

export interface TextSource {
  readonly bytes: Uint8Array;
  readonly pos: number;
  readonly copyBytes: boolean;
  readonly view: DataView;
  /** The bytes from `windowStart` on, as Latin-1 text. */
  window: string;
  windowStart: number;
  /** How many strings so far could have come from a window. */
  strings: number;
}

export function initText(source: TextSource): void {
  source.window = "";
  source.windowStart = source.strings = 0;
}

/** The text of bytes [pos, end), or undefined when they are not UTF-8. */
export function readText(source: TextSource, end: number): string | undefined {
  const { bytes, pos } = source;
  const length = end - pos;
  if (length >= MIN_WINDOW_TEXT && ++source.strings > STRINGS_BEFORE_WINDOW && !source.copyBytes && latin1Slice) {
    if (length <= WINDOW_BYTES / 2 && isAsciiByWords(source.view, pos, end)) return cutFromWindow(source, end);
  } else if (length <= MAX_MEDIUM_ASCII && isAscii(bytes, pos, end)) {
    return length <= MAX_SHORT_ASCII ? shortAscii(bytes, pos, length) : mediumAscii(bytes, pos, length);
  }
  // utf8Slice marks bad input only by U+FFFD, which good input may hold as well.
  const sliced = utf8Slice?.call(bytes, pos, end);
  return sliced === undefined || sliced.includes("\ufffd") ? standard.readUtf8(bytes, pos, end) : sliced;
}

/** For four bytes or more. */
function isAsciiByWords(view: DataView, start: number, end: number): boolean {
  let bits = view.getInt32(start, true) | view.getInt32(end - 4, true);
  for (let i = start + 4; i < end - 4; i += 8)
    bits |= view.getInt32(i, true) | view.getInt32(Math.min(i + 4, end - 4), true);
  return (bits & 0x80808080) === 0;
}

/** One native call makes a window, from which the ASCII strings near each other are then cut. */
function cutFromWindow(source: TextSource, end: number): string {
  const { bytes, pos } = source;
  if (pos < source.windowStart || end > source.windowStart + source.window.length) {
    source.window = (latin1Slice as Slice).call(bytes, pos, Math.min(pos + WINDOW_BYTES, bytes.length));
    source.windowStart = pos;
  }
  return source.window.substring(pos - source.windowStart, end - source.windowStart);
}

/** Continues the table of `shortAscii`. */
function mediumAscii(b: Uint8Array, i: number, length: number): string {
  // biome-ignore format: a table
  switch (length) {
    case 13: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12]);
    case 14: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13]);
    case 15: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14]);
    case 16: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15]);
    case 17: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16]);
    case 18: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17]);
    case 19: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18]);
    case 20: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19]);
    case 21: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20]);
    case 22: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21]);
    case 23: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22]);
    case 24: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23]);
    case 25: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23], b[i + 24]);
    case 26: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23], b[i + 24], b[i + 25]);
    case 27: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23], b[i + 24], b[i + 25], b[i + 26]);
    case 28: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23], b[i + 24], b[i + 25], b[i + 26], b[i + 27]);
    case 29: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23], b[i + 24], b[i + 25], b[i + 26], b[i + 27], b[i + 28]);
    case 30: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23], b[i + 24], b[i + 25], b[i + 26], b[i + 27], b[i + 28], b[i + 29]);
    case 31: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23], b[i + 24], b[i + 25], b[i + 26], b[i + 27], b[i + 28], b[i + 29], b[i + 30]);
    case 32: return text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11], b[i + 12], b[i + 13], b[i + 14], b[i + 15], b[i + 16], b[i + 17], b[i + 18], b[i + 19], b[i + 20], b[i + 21], b[i + 22], b[i + 23], b[i + 24], b[i + 25], b[i + 26], b[i + 27], b[i + 28], b[i + 29], b[i + 30], b[i + 31]);
    default: return "";
  }
}
