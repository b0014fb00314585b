const latin1Slice: ((this: Uint8Array, start: number, end: number) => string) | undefined =
  globalThis.Buffer?.prototype.latin1Slice;

/** A string cut from a window keeps that alive, so this bounds what one kept string can pin. */
const WINDOW_BYTES = 1024;
/** V8 copies a shorter substring, where it only points at a longer one. */
export const MIN_WINDOW_TEXT = 13;
/** A smaller input has too few strings to pay for a DataView. */
export const MIN_WINDOW_INPUT = 512;

/** The ways into an input's bytes that cost something to set up. */
export class Memory {
  private readonly bytes: Uint8Array;
  private readonly buffer: ArrayBufferLike;
  private readonly byteOffset: number;
  private dataView: DataView | undefined = undefined;
  /** Bytes [windowStart, windowEnd) as Latin-1 text. */
  private window = "";
  private windowStart = 0;
  private windowEnd = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.buffer = bytes.buffer;
    this.byteOffset = bytes.byteOffset;
  }

  get view(): DataView {
    this.dataView ??= new DataView(this.buffer, this.byteOffset, this.bytes.length);
    return this.dataView;
  }

  /** Always a plain Uint8Array, where `subarray` of a Buffer would give a Buffer. */
  viewOf(start: number, end: number): Uint8Array {
    return new Uint8Array(this.buffer, this.byteOffset + start, end - start);
  }

  /**
   * The text of at least eight bytes, or undefined unless they are ASCII. One native call makes a window, from which
   * the strings near each other are then cut.
   */
  asciiText(start: number, end: number): string | undefined {
    if (latin1Slice === undefined || end - start > WINDOW_BYTES / 2) return undefined;
    const { view } = this;
    let bits = view.getInt32(end - 8, true) | view.getInt32(end - 4, true);
    for (let i = start; i < end - 8; i += 8) bits |= view.getInt32(i, true) | view.getInt32(i + 4, true);
    if ((bits & 0x80808080) !== 0) return undefined;
    if (end > this.windowEnd || start < this.windowStart) {
      this.windowStart = start;
      this.windowEnd = Math.min(start + WINDOW_BYTES, this.bytes.length);
      this.window = latin1Slice.call(this.bytes, start, this.windowEnd);
    }
    return this.window.substring(start - this.windowStart, end - this.windowStart);
  }
}
