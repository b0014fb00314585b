import * as es from "@bufbuild/protobuf/wkt";
import { create, decode, encode } from "protolink";
import { anyIs, anyPack, anyTypeName, anyUnpack, Duration, Empty } from "protolink/wkt";
import { expect, test } from "vitest";
import { decodeError, encodeError } from "../support/bytes.js";
import { Item, ORDERS, shop } from "./shop.js";

test("packs as protobuf-es does", () => {
  const { typeUrl, value } = es.anyPack(es.DurationSchema, es.durationFromMs(1500));
  expect(anyPack(Duration, { seconds: 1, nanos: 5e8 })).toEqual({ typeUrl, value });
});

test.for(ORDERS)("an Any in a %s message unpacks with any schema of its type", ([, Order]) => {
  const { detail } = decode(Order, encode(Order, { detail: anyPack(Item, { sku: "a" }) }));
  expect([anyIs(Item, detail), anyIs(Order, detail), anyIs(Item, undefined)]).toEqual([true, false, false]);
  expect(anyUnpack(shop.schema(anyTypeName(detail)), detail)).toEqual(create(Item, { sku: "a" }));
});

test("the type's name is all that follows the last slash", () => {
  for (const urlPrefix of ["a.test/x", "a.test/x/"])
    expect(anyPack(Item, {}, { urlPrefix }).typeUrl).toBe("a.test/x/shop.Item");
  expect(["/shop.Item", "a/my.shop.Item", "shop.Item", ""].map((typeUrl) => anyIs(Item, { typeUrl }))).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect(anyUnpack(Empty, { typeUrl: "/google.protobuf.Empty" })).toEqual({});
});

test("another type, broken bytes and a wrong URL are errors", () => {
  expect(decodeError(() => anyUnpack(Item, anyPack(Empty, {}))).message).toMatch(/expected shop.Item.*Empty/);
  expect(decodeError(() => anyUnpack(Item, { typeUrl: "/shop.Item", value: Uint8Array.of(10, 5) })).code).toBe(
    "truncated",
  );
  expect(encodeError(() => anyTypeName({ typeUrl: 1 })).path).toBe("google.protobuf.Any.typeUrl");
});
