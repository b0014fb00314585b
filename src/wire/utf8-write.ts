// Every writer here turns a lone surrogate into U+FFFD, and needs three bytes of room for each UTF-16 unit.

const encoder = new TextEncoder();
const utf8Write: ((this: Uint8Array, text: string, pos: number, room: number) => number) | undefined =
  globalThis.Buffer?.prototype.utf8Write;

export function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

export function putLongUtf8(bytes: Uint8Array, pos: number, text: string): number {
  if (utf8Write !== undefined) return pos + utf8Write.call(bytes, text, pos, text.length * 3);
  return pos + encoder.encodeInto(text, bytes.subarray(pos)).written;
}

export function putShortUtf8(bytes: Uint8Array, pos: number, text: string): number {
  const length = text.length;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) return putNonAscii(bytes, pos + i, text, i);
    bytes[pos + i] = unit;
  }
  return pos + length;
}

function putNonAscii(bytes: Uint8Array, pos: number, text: string, from: number): number {
  for (let i = from; i < text.length; i++) {
    let point = text.codePointAt(i) as number;
    if (point < 0x80) {
      bytes[pos++] = point;
      continue;
    }
    if (point < 0x800) {
      bytes[pos++] = 0xc0 | (point >> 6);
    } else {
      if (point < 0x10000) {
        if ((point & 0xf800) === 0xd800) point = 0xfffd;
        bytes[pos++] = 0xe0 | (point >> 12);
      } else {
        i++;
        bytes[pos++] = 0xf0 | (point >> 18);
        bytes[pos++] = 0x80 | ((point >> 12) & 0x3f);
      }
      bytes[pos++] = 0x80 | ((point >> 6) & 0x3f);
    }
    bytes[pos++] = 0x80 | (point & 0x3f);
  }
  return pos;
}
