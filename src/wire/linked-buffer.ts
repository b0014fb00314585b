/** One node of a chain. The chain's content is that of its nodes in order; several nodes may share one array. */
export class LinkedBuffer implements Iterable<Uint8Array> {
  bytes: Uint8Array;
  start: number;
  /** 0 <= start <= end <= bytes.length, and [start, end) is the content. */
  end: number;
  next: LinkedBuffer | undefined;

  /** Presents a range of `bytes` as content, without a copy. */
  constructor(bytes: Uint8Array, start = 0, end = bytes.length, next?: LinkedBuffer) {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.next = next;
  }

  /** The content from this node on, as views. */
  *[Symbol.iterator](): Iterator<Uint8Array> {
    for (let node: LinkedBuffer | undefined = this; node; node = node.next) {
      if (node.end > node.start) yield node.bytes.subarray(node.start, node.end);
    }
  }
}
