// Readers of a whole packed run, from its length prefix on. Each counts the values first and allocates once.
import type { ByteReader } from "./byte-reader.js";
import { DecodeError } from "./errors.js";
import { listOfLength, type NumberArray, type NumberArrayType } from "./lists.js";

/** Narrows the reader to a run of varints and counts them. A cut last one counts, so that reading it fails. */
function openVarints(reader: ByteReader): number {
  const end = reader.takeEnd();
  const { bytes, pos } = reader;
  reader.limit = end;
  let count = end - pos;
  for (let i = pos; i < end - 1; i++) count -= bytes[i] >> 7;
  return count;
}

function openFixed(reader: ByteReader, width: number): number {
  reader.limit = reader.takeEnd();
  const length = reader.limit - reader.pos;
  const rest = length % width;
  if (rest !== 0) throw new DecodeError("truncated", reader.limit - rest, `need ${width} bytes, ${rest} left`);
  return length / width;
}

/** Narrows the reader to a run and returns a list to fill from it. `width` is that of one value, or 0 for varints. */
export function openPacked<T>(reader: ByteReader, width: number): T[] {
  return listOfLength(width === 0 ? openVarints(reader) : openFixed(reader, width));
}

function takeVarint32s(reader: ByteReader, unsigned: boolean, zigzag: boolean): number[] {
  const { bytes, limit } = reader;
  const count = openVarints(reader);
  const list = listOfLength<number>(count);
  const end = reader.limit;
  let pos = reader.pos;
  for (let i = 0; i < count; i++) {
    const start = pos;
    let byte = bytes[pos++];
    let value = byte & 0x7f;
    for (let shift = 7; byte >= 0x80; shift += 7) {
      if (pos === end || shift === 70) {
        // The checked reader says what is wrong.
        reader.pos = start;
        reader.takeInt32();
      }
      byte = bytes[pos++];
      if (shift < 32) value |= (byte & 0x7f) << shift;
    }
    list[i] = zigzag ? (value >>> 1) ^ -(value & 1) : unsigned ? value >>> 0 : value;
  }
  reader.pos = pos;
  reader.limit = limit;
  return list;
}

export function takePackedInt32(reader: ByteReader): number[] {
  return takeVarint32s(reader, false, false);
}

export function takePackedUint32(reader: ByteReader): number[] {
  return takeVarint32s(reader, true, false);
}

export function takePackedSint32(reader: ByteReader): number[] {
  return takeVarint32s(reader, false, true);
}

/** Steps over a run of fixed-width values, and returns where it begins. */
function skipFixedRun(reader: ByteReader, width: number): number {
  const limit = reader.limit;
  const start = reader.advance(openFixed(reader, width) * width);
  reader.limit = limit;
  return start;
}

function takeFloats(reader: ByteReader, width: 4 | 8): number[] {
  const start = skipFixedRun(reader, width);
  const { view } = reader;
  const list = listOfLength<number>((reader.pos - start) / width);
  for (let i = 0; i < list.length; i++) {
    list[i] = width === 4 ? view.getFloat32(start + i * 4, true) : view.getFloat64(start + i * 8, true);
  }
  return list;
}

export function takePackedFloat(reader: ByteReader): number[] {
  return takeFloats(reader, 4);
}

export function takePackedDouble(reader: ByteReader): number[] {
  return takeFloats(reader, 8);
}

const IS_BIG_ENDIAN = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 0)();

/** A run of fixed-width values, moved in bulk. */
export function takePackedArray(reader: ByteReader, type: NumberArrayType): NumberArray {
  const width = type.BYTES_PER_ELEMENT;
  const start = skipFixedRun(reader, width);
  const copy = reader.viewOf(start, reader.pos).slice();
  if (IS_BIG_ENDIAN) for (let i = 0; i < copy.length; i += width) copy.subarray(i, i + width).reverse();
  return new type(copy.buffer);
}
