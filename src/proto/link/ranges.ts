import type { RangeProto } from "../../descriptor/protos.js";
import type { Element } from "./element.js";

/** The reserved and extension ranges of a message or an enum, sorted for look-ups. */
export class Ranges {
  private readonly sorted: RangeProto[];
  /** An enum's ranges include their end, and a message's do not. */
  private readonly toLast: number;

  /** Refuses a range that is empty, or overlaps another. */
  constructor(owner: Element, ranges: readonly RangeProto[]) {
    this.toLast = owner.kind === "enum" ? 0 : -1;
    this.sorted = ranges.toSorted((a, b) => a.start - b.start);
    let previous: RangeProto | undefined;
    for (const range of this.sorted) {
      const error = (fault: string) => owner.file.error(range, "number", `the range ${this.spell(range)} ${fault}`);
      if (owner.kind === "message" && range.start < 1) throw error("must begin at 1 or above");
      if (range.end + this.toLast < range.start) throw error("ends before it begins");
      if (previous && range.start <= previous.end + this.toLast) throw error(`overlaps ${this.spell(previous)}`);
      previous = range;
    }
  }

  find(number: number): RangeProto | undefined {
    let low = 0;
    let high = this.sorted.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const range = this.sorted[middle];
      if (number < range.start) high = middle;
      else if (number > range.end + this.toLast) low = middle + 1;
      else return range;
    }
    return undefined;
  }

  private spell({ start, end }: RangeProto): string {
    return `${start} to ${end + this.toLast}`;
  }
}

/** Refuses a name that is reserved twice. */
export function reservedNamesOf(owner: Element<"message" | "enum">): ReadonlySet<string> | undefined {
  if (owner.proto.reservedName.length === 0) return undefined;
  const names = new Set<string>();
  for (const name of owner.proto.reservedName) {
    if (names.has(name)) throw owner.error("name", `${owner.name} reserves the name ${name} twice`);
    names.add(name);
  }
  return names;
}
