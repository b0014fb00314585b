// Decoding a part of a large message, against decoding all of it.
import { decode, encode, field, lazy, message, pick } from "protolink";
import { race } from "./timing.js";

const Item = message("Item", {
  sku: field.string(1),
  title: field.string(2),
  cents: field.int64(3),
  tags: field.string(4).repeated(),
});
const Order = message("Order", { id: field.string(1), items: field.message(2, () => Item).repeated() });

const items = Array.from({ length: 5000 }, (_, i) => ({
  sku: `sku-${i}`,
  title: `Article number ${i} of the catalogue`,
  cents: 199 * i,
  tags: ["new", `shelf-${i % 40}`],
}));
const input = encode(Order, { id: "order-1", items });

const schemas = {
  everything: Order,
  "pick id": pick(Order, ["id"]),
  "pick items.sku": pick(Order, ["items.sku"]),
  "lazy items": lazy(Order, ["items"]),
};
const results = await race(
  Object.entries(schemas).map(([name, schema]) => ({ name, input, call: (bytes) => decode(schema, bytes) })),
);

console.log(`An order of ${items.length} items, ${input.length} bytes`);
for (const { name, nanoseconds } of results) {
  const ratio = results[0].nanoseconds / nanoseconds;
  console.log(`${name.padEnd(16)}${(nanoseconds / 1000).toFixed(0).padStart(7)} µs${ratio.toFixed(1).padStart(7)}x`);
}
