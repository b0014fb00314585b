import { DecodeError, decode, EncodeError, encode, enumeration, equals, field, message } from "protolink";

const Status = enumeration("shop.Status", { OPEN: 0, PAID: 1 });

const Item = message("shop.Item", {
  sku: field.string(1),
  count: field.uint32(2),
});

const Order = message("shop.Order", {
  id: field.int64(1),
  status: field.enum(2, Status),
  items: field.message(3, () => Item).repeated(),
  delivery: field.oneof({ address: field.string(4), locker: field.uint32(5) }),
});

const orders = [
  { id: 150n, status: Status.PAID, items: [{ sku: "tea", count: 2 }] },
  { id: 9007199254740993n, delivery: { case: "locker", value: 12 } },
];

const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");

for (const order of orders) {
  const bytes = encode(Order, order);
  const decoded = decode(Order, bytes);
  console.log("Message:", order);
  console.log(`Encoded in ${bytes.length} bytes:`, hex(bytes));
  console.log("Decoded:", decoded);
  console.log("Equal:", equals(Order, order, decoded), "\n");
}

try {
  encode(Order, { items: [{ sku: "tea", count: -1 }] });
} catch (error) {
  if (!(error instanceof EncodeError)) throw error;
  console.log(`A wrong value is refused:\n  ${error}`);
}

try {
  decode(Order, encode(Order, orders[0]).subarray(0, -2));
} catch (error) {
  if (!(error instanceof DecodeError)) throw error;
  console.log(`Broken input is located:\n  ${error}`);
}
