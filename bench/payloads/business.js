import { mapOf, timestamp, word, words } from "./values.js";

const CURRENCIES = ["USD", "EUR", "GBP", "JPY"];
const LABELS = ["region", "channel", "campaign", "terminal", "risk", "batch", "partner", "invoice"];
const FEES = ["processing", "interchange", "conversion", "tax"];
const ATTRIBUTES = ["color", "size", "material", "finish", "origin"];

export function ping(random) {
  return { sequence: random.integer(20_000, 900_000), sender: `node-${random.hex(2)}`, healthy: true, load: 42 };
}

export function ledger(random) {
  const payment = () => ({
    id: random.id64(),
    payerId: BigInt(random.integer(1, 4_000_000_000)),
    payeeId: BigInt(random.skewed(5_000_000)),
    amountMicros: BigInt(random.skewed(500_000) * (random.chance(0.1) ? -10_000 : 10_000)),
    balanceChange: BigInt(random.integer(-2_000_000, 2_000_000)),
    traceId: random.id64(),
    currency: random.pick(CURRENCIES),
    status: random.integer(1, 3),
    createdAt: timestamp(random),
    settledAt: random.chance(0.7) ? timestamp(random) : undefined,
    labels: mapOf(random, LABELS, 5, () => words(random, 1, 2, "-")),
    feeMicros: mapOf(random, FEES, 3, () => BigInt(random.skewed(9_000_000))),
  });
  return { payments: Array.from({ length: 200 }, payment), nextPageToken: random.hex(16) };
}

export function catalog(random) {
  const variant = () => ({
    sku: random.hex(6),
    price: { currency: random.pick(CURRENCIES), cents: random.skewed(200_000) },
    stock: random.skewed(5000),
    weightKg: random.integer(1, 9000) / 1000,
    attributes: mapOf(random, ATTRIBUTES, 3, () => word(random)),
  });
  const review = () => ({
    author: words(random, 2, 2),
    stars: random.integer(1, 5),
    text: words(random, 0, 25) + (random.chance(0.1) ? " — très bien 👍" : ""),
    postedAt: timestamp(random),
  });
  const product = (index) => ({
    id: BigInt(8_000_000_000 + index * 17),
    title: words(random, 2, 7),
    description: words(random, 10, 70),
    tags: random.list(0, 5, () => word(random)),
    categoryIds: random.list(1, 4, () => random.skewed(20_000)),
    available: random.chance(0.9),
    imageHash: random.bytes(20),
    variants: random.list(1, 4, variant),
    reviews: random.list(0, 4, review),
  });
  return { products: random.list(1200, 1200, product), exportedAt: timestamp(random) };
}

export function upload(random) {
  return {
    path: `${words(random, 3, 3, "/")}.jpg`,
    contentType: "image/jpeg",
    content: random.bytes(2 ** 20),
    sha256: random.bytes(32),
  };
}
