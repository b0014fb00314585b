// Caches objects and lists in Redis, in the format of Java's Protostuff.
//
//   node examples/redis.js redis://127.0.0.1:6379
//
// It writes three keys that begin with "protolink-example:", and they expire after a minute.
import { field, message } from "protolink";
import { protostuff } from "protolink/protostuff";
import { createClient, RESP_TYPES } from "redis";

const url = process.argv[2];
if (url === undefined) {
  console.error("Usage: node examples/redis.js REDIS_URL");
  process.exit(2);
}

const Item = message("shop.Item", { id: field.int32(1).optional(), label: field.string(2).optional() });
const Basket = message("shop.Basket", {
  title: field.string(1).optional(),
  items: field.message(4, () => Item).repeated(),
});

const PREFIX = "protolink-example:";
const EXPIRY = { expiration: { type: "EX", value: 60 } };

const client = createClient({ url, socket: { reconnectStrategy: false } });
client.on("error", (error) => console.error(`Redis: ${error.message}`));
await client.connect();
// By default the client reads a value as UTF-8 text, which would damage these bytes.
const redis = client.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer });

const put = (key, bytes) => redis.set(PREFIX + key, Buffer.from(bytes), EXPIRY);

/** Returns undefined for a key that is missing or has expired. */
async function get(key, read) {
  const bytes = await redis.get(PREFIX + key);
  return bytes === null ? undefined : read(bytes);
}

async function showSize(key, value) {
  const size = await redis.strLen(PREFIX + key);
  console.log(`${key}: ${size} bytes, against ${Buffer.byteLength(JSON.stringify(value))} as JSON`);
}

try {
  const items = ["tea", "milk", "bread"].map((label, index) => ({ id: index + 1, label }));
  const basket = { title: "Monday", items };
  const readBasket = (bytes) => protostuff.decode(Basket, bytes);

  await put("basket", protostuff.encode(Basket, basket));
  await showSize("basket", basket);
  console.log("Read back:", JSON.stringify(await get("basket", readBasket)));

  await put("items", protostuff.encodeList(Item, items));
  await showSize("items", items);
  console.log("Read back:", JSON.stringify(await get("items", (bytes) => protostuff.decodeList(Item, bytes))));

  // Java's Protostuff wrote these bytes for a message with the same field numbers. Storing them stands in for a Java service.
  await put("from-java", Buffer.from("232423080124232423080212017824", "hex"));
  console.log("From Java:", JSON.stringify(await get("from-java", readBasket)));

  console.log("Not cached:", await get("absent", readBasket));
} finally {
  await client.close();
}
