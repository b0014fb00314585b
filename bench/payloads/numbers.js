import { EPOCH_SECONDS } from "./values.js";

export function track(random) {
  const sample = (index) => ({
    time: EPOCH_SECONDS + index,
    latitude: 48 + random.fraction(),
    longitude: 11 + random.fraction(),
    speed: random.fraction() * 40,
    heading: random.integer(0, 359),
    climb: random.integer(-300, 300),
    temperature: random.integer(-5, 35),
    odometer: 81_000_000 + index * 23,
    clockDrift: random.integer(-50_000, 50_000),
    braking: random.chance(0.2),
    wheelPulses: random.list(4, 4, () => random.skewed(3000)),
  });
  return {
    samples: random.list(300, 300, sample),
    elevationDeltas: random.list(3000, 3000, () => random.skewed(2000) - random.skewed(2000)),
    counters: random.list(2000, 2000, () => random.skewed(2 ** 32 - 1)),
  };
}

export function embeddings(random) {
  const component = () => random.fraction() - random.fraction();
  return {
    model: "text-embedding",
    vectors: random.list(4, 4, (index) => ({ index, values: Array.from({ length: 3072 }, component) })),
    weights: Array.from({ length: 4096 }, component),
  };
}
