import { readUtf8 } from "../wire/text.js";

/**
 * The text of UTF-8 in which a surrogate may have three bytes of its own, as Java writes a lone one and its older
 * releases wrote both halves of a pair. Undefined when the bytes have any other fault.
 */
export function readJavaText(bytes: Uint8Array): string | undefined {
  let text = "";
  let start = 0;
  for (let at = bytes.indexOf(0xed); at >= 0; at = bytes.indexOf(0xed, at + 1)) {
    if ((bytes[at + 1] & 0xe0) !== 0xa0 || (bytes[at + 2] & 0xc0) !== 0x80) continue;
    const before = readUtf8(bytes, start, at);
    if (before === undefined) return undefined;
    text += before + String.fromCharCode(0xd000 | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f));
    start = at + 3;
  }
  const rest = readUtf8(bytes, start, bytes.length);
  return rest === undefined ? undefined : text + rest;
}
