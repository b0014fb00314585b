// A `put` function checks a value, writes it at `pos` and returns the position after it.
// It relies on the caller having reserved room: ten bytes are enough for any of them.
import { checkBool, checkDouble, checkFloat, checkInt32, checkInt64, checkUint32, checkUint64 } from "./check.js";
import { highHalf, lowHalf, split } from "./int64.js";

/** Unchecked: writes the 32 bits of `value` as an unsigned varint. */
export function putVarint32(bytes: Uint8Array, pos: number, value: number): number {
  for (; (value & ~0x7f) !== 0; value >>>= 7) bytes[pos++] = value | 0x80;
  bytes[pos] = value;
  return pos + 1;
}

function putVarint64(bytes: Uint8Array, pos: number, low: number, high: number): number {
  // Four bytes at a time, since each turn of a loop checks the array again.
  while (high !== 0) {
    bytes[pos] = low | 0x80;
    bytes[pos + 1] = (low >>> 7) | 0x80;
    bytes[pos + 2] = (low >>> 14) | 0x80;
    bytes[pos + 3] = (low >>> 21) | 0x80;
    pos += 4;
    low = (low >>> 28) | (high << 4);
    high >>>= 28;
  }
  return putVarint32(bytes, pos, low);
}

export function varint32Size(value: number): number {
  return ((38 - Math.clz32(value | 1)) / 7) | 0;
}

/** Writes up to five bytes, or ten for a negative value. */
export function putInt32(bytes: Uint8Array, pos: number, value: unknown): number {
  const integer = checkInt32(value);
  return integer < 0 ? putVarint64(bytes, pos, integer, -1) : putVarint32(bytes, pos, integer);
}

/** Writes up to five bytes. */
export function putUint32(bytes: Uint8Array, pos: number, value: unknown): number {
  return putVarint32(bytes, pos, checkUint32(value) | 0);
}

/** Writes up to five bytes, in zigzag order. */
export function putSint32(bytes: Uint8Array, pos: number, value: unknown): number {
  const integer = checkInt32(value);
  return putVarint32(bytes, pos, (integer << 1) ^ (integer >> 31));
}

/** Writes up to nine bytes, or ten for a negative value. */
export function putInt64(bytes: Uint8Array, pos: number, value: unknown): number {
  split(checkInt64(value));
  return putVarint64(bytes, pos, lowHalf(), highHalf());
}

/** Writes up to ten bytes. */
export function putUint64(bytes: Uint8Array, pos: number, value: unknown): number {
  split(checkUint64(value));
  return putVarint64(bytes, pos, lowHalf(), highHalf());
}

/** Writes up to ten bytes, in zigzag order. */
export function putSint64(bytes: Uint8Array, pos: number, value: unknown): number {
  split(checkInt64(value));
  const low = lowHalf();
  const high = highHalf();
  const sign = high >> 31;
  return putVarint64(bytes, pos, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
}

/** Writes one byte. */
export function putBool(bytes: Uint8Array, pos: number, value: unknown): number {
  bytes[pos] = checkBool(value) ? 1 : 0;
  return pos + 1;
}

/** Writes four bytes, unsigned. */
export function putFixed32(view: DataView, pos: number, value: unknown): number {
  view.setInt32(pos, checkUint32(value), true);
  return pos + 4;
}

/** Writes four bytes, signed. */
export function putSfixed32(view: DataView, pos: number, value: unknown): number {
  view.setInt32(pos, checkInt32(value), true);
  return pos + 4;
}

/** Writes four bytes, rounding to the nearest float. */
export function putFloat(view: DataView, pos: number, value: unknown): number {
  view.setFloat32(pos, checkFloat(value), true);
  return pos + 4;
}

function putHalves(view: DataView, pos: number): number {
  view.setInt32(pos, lowHalf(), true);
  view.setInt32(pos + 4, highHalf(), true);
  return pos + 8;
}

/** Writes eight bytes, unsigned. */
export function putFixed64(view: DataView, pos: number, value: unknown): number {
  split(checkUint64(value));
  return putHalves(view, pos);
}

/** Writes eight bytes, signed. */
export function putSfixed64(view: DataView, pos: number, value: unknown): number {
  split(checkInt64(value));
  return putHalves(view, pos);
}

/** Writes eight bytes. */
export function putDouble(view: DataView, pos: number, value: unknown): number {
  view.setFloat64(pos, checkDouble(value), true);
  return pos + 8;
}
