import { ScalarType } from "@bufbuild/protobuf";
import { word, words } from "./values.js";

const TREE_DEPTH = 48;
const TAGS = ["div", "span", "a", "li", "section", "button"];

export function tree(random) {
  // One child at each level carries the full depth; its siblings are shallow, or the tree would grow exponentially.
  const element = (depth) => {
    const node = { tag: random.pick(TAGS), id: random.skewed(100_000) };
    if (depth === 1) return { ...node, text: words(random, 1, 5) };
    const siblings = random.list(0, 3, () => element(random.integer(1, Math.min(depth - 1, 3))));
    return { ...node, children: random.shuffle([element(depth - 1), ...siblings]) };
  };
  return element(TREE_DEPTH);
}

export function valueFor(random, field) {
  if (field.fieldKind === "message") {
    return Object.fromEntries(field.message.fields.map((inner) => [inner.localName, valueFor(random, inner)]));
  }
  switch (field.scalar) {
    case ScalarType.STRING:
      return words(random, 1, 3, "_");
    case ScalarType.BOOL:
      return random.chance(0.5);
    case ScalarType.FLOAT:
    case ScalarType.DOUBLE:
      return random.fraction() * 100;
    case ScalarType.INT64:
      return BigInt(random.skewed(2 ** 40));
    case ScalarType.INT32:
    case ScalarType.UINT32:
      return random.skewed(100_000);
    default:
      throw new Error(`no sample value for ${field}`);
  }
}

export function featureTable(random, descriptor) {
  // A few columns are nearly always set and most are rare.
  const columns = descriptor.field.rows.message.fields.map((field) => ({
    field,
    density: random.chance(0.04) ? 0.9 : random.fraction() * 0.1,
  }));
  const row = () => {
    const present = columns.filter(({ density }) => random.chance(density));
    return Object.fromEntries(present.map(({ field }) => [field.localName, valueFor(random, field)]));
  };
  return { rows: Array.from({ length: 100 }, row) };
}

export function eventLog(random, descriptor) {
  // Shuffled, so that the common cases are not the ones that are declared, and so tested, first.
  const byPopularity = random.shuffle(descriptor.field.events.message.oneofs[0].fields);
  const event = (sequence) => {
    const field = byPopularity[random.skewed(byPopularity.length - 1)];
    return { sequence, kind: { case: field.localName, value: valueFor(random, field) } };
  };
  return { session: `${word(random)}-${random.hex(8)}`, events: random.list(500, 500, event) };
}
