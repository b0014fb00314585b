// Checked by the compiler against the built package, and never run.
import { encode, field, type Infer, lazy, message, pick } from "protolink";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Holds<Checks extends true[]> = Checks;

const Item = message("Item", { sku: field.string(1), count: field.int32(2), part: field.message(3, () => Item) });
const Order = message("Order", {
  id: field.int64(1),
  items: field.message(2, () => Item).repeated(),
  byName: field.map(3, "string", () => Item),
  pay: field.oneof({ gift: field.message(4, () => Item), note: field.string(5) }),
});

const Part = pick(Order, ["id", "items.part.part.sku", "byName.count", "pay.gift.sku"]);
const Lazy = lazy(Order, ["items", "pay.gift"]);

export type Checks = Holds<
  [
    Same<keyof Infer<typeof Part>, "id" | "items" | "byName" | "pay">,
    Same<Infer<typeof Part>["items"], { part?: { part?: { sku: string } } }[]>,
    Same<Infer<typeof Part>["byName"][string], { count: number }>,
    Same<NonNullable<Infer<typeof Part>["pay"]>, { case: "gift"; value: { sku: string } }>,
    Same<Infer<typeof Lazy>["items"], Uint8Array[]>,
    Same<NonNullable<Infer<typeof Lazy>["pay"]>["value"], Uint8Array | string>,
  ]
>;

encode(Part, { id: 1, byName: new Map([["a", { count: 1 }]]) });
encode(Lazy, Lazy.newMessage());
// @ts-expect-error
pick(Order, ["id", "items.skus"]);
// @ts-expect-error
pick(Order, ["id.x"]);
// @ts-expect-error
pick(Order, ["gift"]);
// @ts-expect-error
encode(Lazy, { items: [{ sku: "a" }] });
