import fc from "fast-check";
import { clone, create } from "protolink";
import {
  fieldMaskApply,
  fieldMaskIntersect,
  fieldMaskMerge,
  fieldMaskNormalize,
  fieldMaskUnion,
  fieldMaskValidate,
} from "protolink/wkt";
import { describe, expect, test } from "vitest";
import { encodeError, schemaError } from "../support/bytes.js";
import { MappedOrder, ORDERS } from "./shop.js";

const mask = (...paths) => ({ paths });

test("normalizing sorts, and drops covered paths", () => {
  expect(fieldMaskNormalize(mask("b", "a.b", "ab", "a", "a_b.c", "b"))).toEqual(mask("a", "a_b.c", "ab", "b"));
  expect(encodeError(() => fieldMaskNormalize({ paths: "a" })).path).toBe("google.protobuf.FieldMask.paths");
});

test("union and intersection are those of the fields covered", () => {
  const steps = ["a", "ab", "b"];
  const leaves = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => `${x}.${y}.${z}`)));
  const covers = ({ paths }, leaf) => paths.some((path) => `${leaf}.`.startsWith(`${path}.`));
  const masks = fc.record({
    paths: fc.array(fc.array(fc.constantFrom(...steps), { minLength: 1, maxLength: 3 }).map((path) => path.join("."))),
  });
  const property = fc.property(masks, masks, (a, b) => {
    const [union, common] = [fieldMaskUnion(a, b), fieldMaskIntersect(a, b)];
    expect(leaves.filter((leaf) => covers(union, leaf))).toEqual(
      leaves.filter((leaf) => covers(a, leaf) || covers(b, leaf)),
    );
    expect(leaves.filter((leaf) => covers(common, leaf))).toEqual(
      leaves.filter((leaf) => covers(a, leaf) && covers(b, leaf)),
    );
    expect(common).toEqual(fieldMaskNormalize(common));
  });
  fc.assert(property, { seed: 1 });
});

describe.for(ORDERS)("on a %s schema", ([, Order]) => {
  const old = { id: 1n, note: "n", gift: { sku: "g", unitPrice: 1 }, weights: [1], pay: { case: "card", value: "c" } };
  const merged = (source, paths, options) => fieldMaskMerge(Order, create(Order, old), source, { paths }, options);

  test("validation gives the reason for each bad path", () => {
    expect(fieldMaskValidate(Order, mask("id", "parent.gift.unit_price", "swap.sku", "by_name"))).toEqual([]);
    const bad = {
      "gift.unitPrice": "did you mean unit_price",
      "items.sku": "is a list",
      "by_name.x": "is a map",
      "id.x": "not a message",
      pay: 'no field "pay"',
      "gift.": 'no field ""',
      "": 'no field ""',
    };
    expect(fieldMaskValidate(Order, mask(...Object.keys(bad))).map(({ message }) => message)).toEqual(
      Object.values(bad).map((reason) => expect.stringContaining(reason)),
    );
    expect(fieldMaskValidate(Order, mask("id", "nope"))).toMatchObject([
      { code: "unknown-key", path: "google.protobuf.FieldMask.paths[1]", keys: ["paths", 1] },
    ]);
  });

  test("applying keeps the masked fields alone", () => {
    expect(fieldMaskApply(Order, old, mask("gift.sku", "card", "parent.id"))).toStrictEqual(
      create(Order, { gift: { sku: "g" }, pay: old.pay }),
    );
    expect(fieldMaskApply(Order, old, mask())).toStrictEqual(create(Order));
  });

  test("merging clears unset scalars, merges messages and appends lists", () => {
    expect(
      merged({ gift: { sku: "h" }, weights: [2], rank: {} }, ["id", "note", "gift", "weights", "swap"]),
    ).toStrictEqual(create(Order, { gift: { sku: "h", unitPrice: 1 }, weights: [1, 2], pay: old.pay }));
    expect(merged({}, ["gift.sku", "card"])).toStrictEqual(
      create(Order, { ...old, gift: { unitPrice: 1 }, pay: undefined }),
    );
  });

  test("merging can replace messages and lists", () => {
    const source = { gift: { sku: "h" }, weights: [2] };
    expect(merged(source, ["gift", "weights"], { replaceMessages: true })).toEqual(
      create(Order, { ...old, ...source, weights: [1, 2] }),
    );
    expect(merged(source, ["weights"], { replaceRepeated: true }).weights).toEqual([2]);
  });

  test("a bad path or value leaves the target as it was", () => {
    const target = create(Order, old);
    const before = clone(Order, target);
    schemaError(() => fieldMaskMerge(Order, target, {}, mask("id", "nope")));
    expect(encodeError(() => fieldMaskMerge(Order, target, { note: 1 }, mask("id", "note"))).path).toBe(
      "shop.Order.note",
    );
    expect(target).toStrictEqual(before);
  });
});

test("paths reach into Dates and JSON", () => {
  const order = { id: "7", placed_at: new Date(1500), meta: { a: 1 }, extra: 5, weights: [1] };
  expect(
    fieldMaskApply(MappedOrder, order, mask("id", "placed_at.seconds", "meta.fields", "extra.string_value", "weights")),
  ).toStrictEqual(create(MappedOrder, { ...order, placed_at: new Date(1000), extra: undefined }));
});
