import { decode, encode, field } from "protolink";
import { expect, test } from "vitest";
import { onBothEngines } from "../support/bytes.js";

onBothEngines("integer map keys", (message) => {
  test.each(["uint32", "int64"])("of type %s take no slot for each smaller key", (type) => {
    const Item = message("Item", { m: field.map(1, type, "int32") });
    const List = message("List", { items: field.message(1, () => Item).repeated() });
    const bytes = Buffer.concat(Array(10000).fill(encode(List, { items: [{ m: { 0: 1, 1000: 2 } }] })));
    const before = process.memoryUsage().heapUsed;
    const { items } = decode(List, bytes);
    // With the slots it is 120 MB.
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(40e6);
    expect(items[9999].m).toEqual({ 0: 1, 1000: 2 });
  });

  test("keep the last array index among them", () => {
    const M = message("M", { m: field.map(1, "uint32", "int32") });
    const bytes = Buffer.concat([encode(M, { m: { 4294967294: 1 } }), encode(M, { m: { 1000: 2 } })]);
    expect(decode(M, bytes).m).toEqual({ 1000: 2, 4294967294: 1 });
  });
});
