const WORDS = `the of and to in for with on is by new all from order item user account search price stock cart
  green steel cotton light travel kitchen wireless compact classic outdoor delivery warranty replacement
  adjustable international configuration`.split(/\s+/);

export const EPOCH_SECONDS = 1_700_000_000;

export function word(random) {
  return random.pick(WORDS);
}

export function words(random, min, max, separator = " ") {
  return random.list(min, max, () => word(random)).join(separator);
}

export function timestamp(random) {
  return { seconds: BigInt(EPOCH_SECONDS + random.integer(0, 30_000_000)), nanos: random.integer(0, 999) * 1e6 };
}

/** Keys are drawn from a small set, so that they recur from map to map, but in no fixed order. */
export function mapOf(random, keys, maxSize, makeValue) {
  const chosen = random.shuffle(keys).slice(0, random.integer(0, maxSize));
  return Object.fromEntries(chosen.map((key) => [key, makeValue()]));
}
