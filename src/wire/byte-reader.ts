import { DecodeError } from "./errors.js";
import { joinSigned, joinUnsigned } from "./int64.js";
import { readLenientUtf8, readUtf8 } from "./utf8-read.js";

const floatBits = new DataView(new ArrayBuffer(8));

/** The upper half of the varint that `takeVarint64` last read. */
let high = 0;

/**
 * A cursor that takes bare values from an array; it knows no fields. A `take` method never reads past `limit`, and
 * trusts its caller to have checked the wire type.
 */
export class ByteReader {
  readonly bytes: Uint8Array;
  /** 0 <= pos <= limit <= bytes.length. */
  pos = 0;
  /** The end of the innermost length-delimited value. */
  limit: number;
  private readonly copyBytes: boolean;
  // Both are slow to ask an array for, so they are fetched at the first bytes value.
  private buffer: ArrayBufferLike | undefined = undefined;
  private byteOffset = 0;

  constructor(bytes: Uint8Array, copyBytes: boolean) {
    this.bytes = bytes;
    this.limit = bytes.length;
    this.copyBytes = copyBytes;
  }

  /** Steps over `count` bytes, and returns where they begin. */
  advance(count: number): number {
    const pos = this.pos;
    if (count > this.limit - pos) throw this.truncated(count);
    this.pos = pos + count;
    return pos;
  }

  private truncated(count: number): DecodeError {
    return new DecodeError("truncated", this.pos, `need ${count} bytes, ${this.limit - this.pos} left`);
  }

  /** Returns the lower half, and leaves the upper one in `high`. */
  private takeVarint64(): number {
    const { bytes, limit } = this;
    let pos = this.pos;
    let low = 0;
    let upper = 0;
    for (let shift = 0; shift < 70; shift += 7) {
      if (pos >= limit) throw new DecodeError("truncated", this.pos, "a varint is cut short");
      const byte = bytes[pos++];
      if (shift < 32) low |= (byte & 0x7f) << shift;
      else upper |= (byte & 0x7f) << (shift - 32);
      if (shift === 28) upper = (byte & 0x7f) >> 4;
      if (byte < 0x80) {
        this.pos = pos;
        high = upper;
        return low;
      }
    }
    throw new DecodeError("bad-varint", this.pos, "a varint is longer than ten bytes");
  }

  /** The low 32 bits of a varint of any width, as the encoding specifies. */
  takeInt32(): number {
    const pos = this.pos;
    if (pos < this.limit) {
      const byte = this.bytes[pos];
      if (byte < 0x80) {
        this.pos = pos + 1;
        return byte;
      }
    }
    return this.takeVarint64();
  }

  takeUint32(): number {
    return this.takeInt32() >>> 0;
  }

  takeSint32(): number {
    const value = this.takeInt32();
    return (value >>> 1) ^ -(value & 1);
  }

  takeInt64(): bigint {
    return joinSigned(this.takeVarint64(), high);
  }

  takeUint64(): bigint {
    return joinUnsigned(this.takeVarint64(), high);
  }

  takeSint64(): bigint {
    const low = this.takeVarint64();
    const sign = -(low & 1);
    return joinSigned(((low >>> 1) | (high << 31)) ^ sign, (high >>> 1) ^ sign);
  }

  takeBool(): boolean {
    return (this.takeVarint64() | high) !== 0;
  }

  private int32At(pos: number): number {
    const bytes = this.bytes;
    return bytes[pos] | (bytes[pos + 1] << 8) | (bytes[pos + 2] << 16) | (bytes[pos + 3] << 24);
  }

  takeSfixed32(): number {
    return this.int32At(this.advance(4));
  }

  takeFixed32(): number {
    return this.takeSfixed32() >>> 0;
  }

  takeFloat(): number {
    floatBits.setInt32(0, this.takeSfixed32(), true);
    return floatBits.getFloat32(0, true);
  }

  takeSfixed64(): bigint {
    const pos = this.advance(8);
    return joinSigned(this.int32At(pos), this.int32At(pos + 4));
  }

  takeFixed64(): bigint {
    const pos = this.advance(8);
    return joinUnsigned(this.int32At(pos), this.int32At(pos + 4));
  }

  takeDouble(): number {
    const pos = this.advance(8);
    floatBits.setInt32(0, this.int32At(pos), true);
    floatBits.setInt32(4, this.int32At(pos + 4), true);
    return floatBits.getFloat64(0, true);
  }

  /** There must be a byte left. */
  takeTag(): number {
    const { bytes, pos } = this;
    const byte = bytes[pos];
    if (byte >= 0x80) return this.takeLongTag();
    this.pos = pos + 1;
    return byte;
  }

  private takeLongTag(): number {
    const start = this.pos;
    const tag = this.takeVarint64();
    if (high !== 0 || this.pos - start > 5) throw new DecodeError("bad-tag", start, "a tag is wider than 32 bits");
    return tag;
  }

  /** Takes a length prefix, and returns where its value ends. That is within `limit`. */
  takeEnd(): number {
    const pos = this.pos;
    if (pos < this.limit) {
      const byte = this.bytes[pos];
      if (byte < 0x80 && byte < this.limit - pos) {
        this.pos = pos + 1;
        return pos + 1 + byte;
      }
    }
    return this.takeLongEnd();
  }

  private takeLongEnd(): number {
    const low = this.takeVarint64();
    if (high !== 0 || low < 0 || low > this.limit - this.pos) {
      throw this.truncated((high >>> 0) * 2 ** 32 + (low >>> 0));
    }
    return this.pos + low;
  }

  takeString(): string {
    const end = this.takeEnd();
    const text = readUtf8(this.bytes, this.pos, end);
    if (text === undefined) throw new DecodeError("bad-utf8", this.pos, "a string is not valid UTF-8");
    this.pos = end;
    return text;
  }

  /** For a field whose schema turns UTF-8 validation off. */
  takeLenientString(): string {
    const end = this.takeEnd();
    const start = this.pos;
    this.pos = end;
    return readUtf8(this.bytes, start, end) ?? readLenientUtf8(this.bytes, start, end);
  }

  takeBytes(): Uint8Array {
    const end = this.takeEnd();
    const view = this.viewOf(this.pos, end);
    this.pos = end;
    return this.copyBytes ? view.slice() : view;
  }

  /** @internal Always a plain Uint8Array, where `subarray` of a Buffer would give a Buffer. */
  viewOf(start: number, end: number): Uint8Array {
    if (this.buffer === undefined) {
      this.buffer = this.bytes.buffer;
      this.byteOffset = this.bytes.byteOffset;
    }
    return new Uint8Array(this.buffer, this.byteOffset + start, end - start);
  }
}
