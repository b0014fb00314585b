/** Marsaglia's xorshift32: the same seed gives the same values on every machine. */
export class Random {
  /** Never zero, which xorshift cannot leave. */
  #state;

  constructor(seed) {
    let hash = 0x811c9dc5;
    for (const character of seed) hash = Math.imul(hash ^ character.codePointAt(0), 0x01000193);
    this.#state = hash || 1;
  }

  /** In [0, 1). */
  fraction() {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  /** In [min, max]. */
  integer(min, max) {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  /** In [0, max], each order of magnitude as likely as the next, as with real counts and sizes. */
  skewed(max) {
    return Math.floor((max + 2) ** this.fraction()) - 1;
  }

  /** Uses all 63 bits, as hashes and generated ids do. */
  id64() {
    return (BigInt(this.integer(0, 2 ** 31 - 1)) << 32n) | BigInt(this.integer(0, 2 ** 32 - 1));
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(choices) {
    return choices[this.integer(0, choices.length - 1)];
  }

  list(minLength, maxLength, makeItem) {
    return Array.from({ length: this.integer(minLength, maxLength) }, (_, index) => makeItem(index));
  }

  bytes(length) {
    return new Uint8Array(length).map(() => this.integer(0, 255));
  }

  hex(byteLength) {
    return Buffer.from(this.bytes(byteLength)).toString("hex");
  }

  shuffle(items) {
    const shuffled = [];
    for (const item of items) shuffled.splice(this.integer(0, shuffled.length), 0, item);
    return shuffled;
  }
}
