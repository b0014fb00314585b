import { expect, test } from "vitest";
import { root, runScript } from "./project.js";

test("the quickstart shows the bytes, reads them back and shows errors", async () => {
  const printed = await runScript("examples/quickstart.js", root);
  expect(printed).toContain("Encoded in 14 bytes: 08 96 01 10 01 1a 07 0a 03 74 65 61 10 02");
  expect(printed).toContain("Encoded in 11 bytes: 08 81 80 80 80 80 80 80 10 28 0c");
  expect(printed).toMatch(/Decoded: \{\s+id: 9007199254740993n/);
  expect(printed.match(/Equal: \w+/g)).toEqual(["Equal: true", "Equal: true"]);
  expect(printed).toContain("EncodeError: shop.Order.items[0].count: out-of-range");
  expect(printed).toContain("DecodeError: shop.Order.items[0] at byte 7: truncated");
});
