/** `length` bytes at `from` in the source are those at `to` in the target. */
export interface Copy {
  from: number;
  to: number;
  length: number;
}

/** The source is indexed in blocks of this size. Naming a shorter copy would cost about as much as its bytes. */
const BLOCK = 16;
/** Odd, so that multiplying by it loses no bits. */
const BASE = 0x9e3779b1;
/** The weight in a block's hash of the byte that has just left it. */
const LEAVING_WEIGHT = Number(BigInt.asIntN(32, BigInt(BASE) ** BigInt(BLOCK)));

/** Finds the parts of `target` that `source` has anywhere, in linear time. They come in order and do not overlap. */
export function findCopies(source: Uint8Array, target: Uint8Array): Copy[] {
  const prefix = commonPrefix(source, 0, target, 0);
  const most = Math.min(source.length, target.length) - prefix;
  const suffix = commonSuffix(source, source.length, target, target.length, most);
  const end = target.length - suffix;
  const copies: Copy[] = [{ from: 0, to: 0, length: prefix }];
  if (end - prefix >= BLOCK) addInnerCopies(copies, source, target.subarray(0, end));
  copies.push({ from: source.length - suffix, to: end, length: suffix });
  return copies.filter((copy) => copy.length > 0);
}

/** Slides a block's width along `target`, from the end of the one copy that `copies` begins with. */
function addInnerCopies(copies: Copy[], source: Uint8Array, target: Uint8Array): void {
  const blocks = indexBlocks(source);
  const slotShift = Math.clz32(blocks.length - 1);
  let last = copies[0];
  let to = last.length;
  let hash = hashBlock(target, to);
  while (to + BLOCK <= target.length) {
    // Carrying on in line with the last copy comes first: in repetitive data the index knows only one place of many.
    let from = to + last.from - last.to;
    let length = commonPrefix(source, from, target, to);
    if (length < BLOCK) {
      from = blocks[hash >>> slotShift];
      length = commonPrefix(source, from, target, to);
    }
    if (length >= BLOCK) {
      last = { from, to, length };
      to += length;
      addGrownBackwards(copies, last, source, target);
      hash = hashBlock(target, to);
    } else {
      hash = Math.imul(hash + target[to + BLOCK] - Math.imul(target[to], LEAVING_WEIGHT), BASE);
      to++;
    }
  }
}

/** A copy may take over earlier ones, which were chance likenesses, but by no more than its length, to stay linear. */
function addGrownBackwards(copies: Copy[], copy: Copy, source: Uint8Array, target: Uint8Array): void {
  let last = copies[copies.length - 1];
  const reach = copy.to - (last.to + last.length) + copy.length;
  const growth = commonSuffix(source, copy.from, target, copy.to, Math.min(reach, copy.from, copy.to));
  copy.from -= growth;
  copy.to -= growth;
  copy.length += growth;
  while (copies.length > 1 && last.to >= copy.to) {
    copies.pop();
    last = copies[copies.length - 1];
  }
  last.length = Math.min(last.length, copy.to - last.to);
  copies.push(copy);
}

/** By the top bits of a hash, the start of the first block that has them. An empty slot names the block at 0. */
function indexBlocks(source: Uint8Array): Int32Array {
  const count = Math.floor(source.length / BLOCK);
  const slotShift = Math.clz32(count | 1) - 1;
  const blocks = new Int32Array(2 ** (32 - slotShift));
  for (let start = (count - 1) * BLOCK; start >= 0; start -= BLOCK) {
    blocks[hashBlock(source, start) >>> slotShift] = start;
  }
  return blocks;
}

function hashBlock(bytes: Uint8Array, start: number): number {
  const end = Math.min(start + BLOCK, bytes.length);
  let hash = 0;
  for (let i = start; i < end; i++) hash = Math.imul(hash + bytes[i], BASE);
  return hash;
}

export function commonPrefix(a: Uint8Array, aStart: number, b: Uint8Array, bStart: number): number {
  const most = Math.min(a.length - aStart, b.length - bStart);
  let length = 0;
  while (length < most && a[aStart + length] === b[bStart + length]) length++;
  return length;
}

function commonSuffix(a: Uint8Array, aEnd: number, b: Uint8Array, bEnd: number, most: number): number {
  let length = 0;
  while (length < most && a[aEnd - length - 1] === b[bEnd - length - 1]) length++;
  return length;
}
