import { type BufferPool, newSegment, type Segment } from "./buffer-pool.js";
import { EncodeError } from "./errors.js";
import { MAX_MESSAGE_BYTES, TOO_LARGE } from "./limits.js";
import { LinkedBuffer } from "./linked-buffer.js";
import { putVarint32, varint32Size } from "./put.js";

/** Up to here, moving bytes is cheaper than the two more nodes that leave them in place. */
const MAX_MOVED_BYTES = 4096;
/** Up to here, a loop copies faster than a call into the engine. */
const MAX_LOOPED_BYTES = 24;

const NO_SEGMENT = newSegment(0);

/** From here on, clearing memory that is about to be overwritten costs more than asking Node not to. */
const MIN_UNCLEARED_BYTES = 8192;

function allocate(size: number): Uint8Array<ArrayBuffer> {
  const uncleared = size >= MIN_UNCLEARED_BYTES ? globalThis.Buffer?.allocUnsafeSlow(size).buffer : undefined;
  return uncleared?.byteLength === size ? new Uint8Array(uncleared as ArrayBuffer) : new Uint8Array(size);
}

/** Where an open length prefix lies, once the tail has moved past it. */
interface Anchor {
  readonly node: LinkedBuffer;
  /** The chain's size when the body began. */
  readonly size: number;
}

/** A cursor on the tail of a chain of pooled segments. It knows length prefixes, but no fields. */
export class ChainWriter {
  /** The tail's memory. Any call that writes may replace it. */
  bytes: Uint8Array<ArrayBuffer> = NO_SEGMENT.bytes;
  view: DataView = NO_SEGMENT.view;
  /** The tail's content ends here, and [pos, limit) is free. `tail.end` is stale until the tail is sealed. */
  pos = 0;
  protected limit = 0;
  private head = new LinkedBuffer(NO_SEGMENT.bytes);
  private tail = this.head;
  /** The chain's size less `pos`. */
  private base = 0;
  private readonly pool: BufferPool;
  private readonly segments: Segment[] = [];
  /** For each open length prefix, outermost first, where its body begins in its own node's array. */
  private readonly bodyStarts: number[] = [];
  private openCount = 0;
  /** One for each of the outermost open prefixes that are not in the tail. */
  private readonly anchors: Anchor[] = [];

  constructor(pool: BufferPool) {
    this.pool = pool;
  }

  /** Bytes written so far. */
  get size(): number {
    return this.base + this.pos;
  }

  /** Makes room for `count` bytes in a row, and returns where they begin. */
  reserve(count: number): number {
    if (this.limit - this.pos < count) this.appendSegment(count);
    return this.pos;
  }

  /** Makes room for at least one value of up to `width` bytes, and returns how many fit. */
  reserveEach(width: number): number {
    const pos = this.reserve(width);
    return ((this.limit - pos) / width) | 0;
  }

  /** Whether `count` bytes in a row can be had without a segment larger than the pool's. */
  protected fitsSegment(count: number): boolean {
    return count <= this.pool.segmentSize;
  }

  /** Opens a length prefix at `pos`, where one byte must be reserved. Most bodies need no more. */
  openLength(pos: number): void {
    this.bodyStarts[this.openCount++] = this.pos = pos + 1;
  }

  closeLength(): void {
    const index = --this.openCount;
    const start = this.bodyStarts[index];
    const length = this.pos - start;
    if (length < 0x80 && index >= this.anchors.length) this.bytes[start - 1] = length;
    else this.closeLongLength(index, start);
  }

  private closeLongLength(index: number, start: number): void {
    let anchor = this.anchors.length > index ? this.anchors.pop() : undefined;
    if (anchor === undefined) {
      const length = this.pos - start;
      if (length <= MAX_MOVED_BYTES && this.pos < this.limit) {
        this.bytes.copyWithin(start + 1, start, this.pos++);
        putVarint32(this.bytes, start - 1, length);
        return;
      }
      anchor = { node: this.tail, size: this.base + start };
      this.resumeTail();
    }
    const { node } = anchor;
    const length = this.size - anchor.size;
    if (length < 0x80) {
      node.bytes[start - 1] = length;
      return;
    }
    // The node keeps what came before the prefix, so the anchors of the enclosing prefixes stay true.
    const prefix = new Uint8Array(varint32Size(length));
    const body = new LinkedBuffer(node.bytes, start, node.end, node.next);
    node.next = new LinkedBuffer(prefix, 0, putVarint32(prefix, 0, length), body);
    node.end = start - 1;
    this.base += prefix.length - 1;
  }

  /** Appends `source`. A large array is linked, not copied, and must not change until the chain is consumed. */
  protected append(source: Uint8Array): void {
    const length = source.length;
    if (length <= MAX_MOVED_BYTES) {
      const pos = this.reserve(length);
      if (length > 0) this.bytes.set(source, pos);
      this.pos = pos + length;
    } else {
      this.resumeTail(new LinkedBuffer(source));
      this.base += length;
      this.checkSize();
    }
  }

  private appendSegment(leastSize: number): void {
    const size = this.checkSize();
    const segment = this.pool.acquire(leastSize);
    if (this.segments.push(segment) === 1 && size === 0) {
      this.head.bytes = segment.bytes;
    } else {
      this.sealTail();
      this.tail = this.tail.next = new LinkedBuffer(segment.bytes, 0, 0);
    }
    this.moveTo(segment);
    this.base = size;
  }

  private moveTo(segment: Segment): void {
    this.bytes = segment.bytes;
    this.view = segment.view;
    this.pos = 0;
    this.limit = segment.bytes.length;
  }

  /** Goes on in a new node over the tail's free space, after `linked` if there is one. */
  private resumeTail(linked?: LinkedBuffer): void {
    this.sealTail();
    if (linked !== undefined) this.tail = this.tail.next = linked;
    this.tail = this.tail.next = new LinkedBuffer(this.bytes, this.pos, this.pos);
  }

  private sealTail(): void {
    this.tail.end = this.pos;
    for (let index = this.anchors.length; index < this.openCount; index++) {
      this.anchors.push({ node: this.tail, size: this.base + this.bodyStarts[index] });
    }
  }

  private checkSize(): number {
    if (this.size > MAX_MESSAGE_BYTES) throw new EncodeError("too-large", TOO_LARGE);
    return this.size;
  }

  /** @internal Ends the writing, with no prefix open, and returns the final size. */
  seal(): number {
    this.tail.end = this.pos;
    return this.checkSize();
  }

  /** @internal Copies the sealed content to `target`, which must have room and share no memory with the chain. */
  copyTo(target: Uint8Array, offset: number): void {
    for (let node: LinkedBuffer | undefined = this.head; node !== undefined; node = node.next) {
      const { bytes, start, end } = node;
      if (end - start <= MAX_LOOPED_BYTES) {
        for (let i = start; i < end; i++) target[offset++] = bytes[i];
      } else {
        target.set(bytes.subarray(start, end), offset);
        offset += end - start;
      }
    }
  }

  /** @internal Whether a linked array lies in the same buffer as `target`. */
  sharesMemoryWith(target: Uint8Array): boolean {
    for (let node = this.head.next; node !== undefined; node = node.next) {
      if (node.bytes.length > MAX_MOVED_BYTES && node.bytes.buffer === target.buffer) return true;
    }
    return false;
  }

  /** @internal The content, in an array that owns exactly those bytes. */
  toBytes(): Uint8Array<ArrayBuffer> {
    const size = this.seal();
    if (this.head === this.tail && size > MAX_LOOPED_BYTES) return this.bytes.slice(0, size);
    const result = allocate(size);
    this.copyTo(result, 0);
    return result;
  }

  /** @internal Empties the chain, and returns to the pool all segments but the first `kept`. */
  rewind(kept: 0 | 1): void {
    const { segments, head } = this;
    if (head !== this.tail || kept === 0) {
      while (segments.length > kept) this.pool.release(segments.pop() as Segment);
      this.moveTo(segments[0] ?? NO_SEGMENT);
      this.anchors.length = 0;
      head.bytes = this.bytes;
      head.next = undefined;
      this.tail = head;
    }
    this.pos = this.base = this.openCount = 0;
  }

  /** Returns the content in an array that owns exactly those bytes, and resets the output. */
  finish(): Uint8Array<ArrayBuffer> {
    try {
      return this.toBytes();
    } finally {
      this.reset();
    }
  }

  /** Hands over the chain itself, with no copy, and resets the output. Its segments never return to the pool. */
  takeSegments(): LinkedBuffer {
    try {
      this.seal();
      const chain = this.head;
      const ends = new Map<Uint8Array, number>();
      for (let node: LinkedBuffer | undefined = chain; node; node = node.next) ends.set(node.bytes, node.end);
      // A view exposes its whole segment, whose free space may hold an earlier message.
      for (const { bytes } of this.segments.splice(0)) bytes.fill(0, ends.get(bytes));
      this.head = new LinkedBuffer(NO_SEGMENT.bytes);
      return chain;
    } finally {
      this.reset();
    }
  }

  /** Drops the content and returns every segment to the pool. The output can be written again. */
  reset(): void {
    this.rewind(0);
  }
}
