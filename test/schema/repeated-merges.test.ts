import { create, field, merge } from "protolink";
import { expect, test } from "vitest";
import { onBothEngines } from "../support/bytes.js";

onBothEngines("a field that is merged into many times", (message) => {
  test("a map's earlier keys are not listed", () => {
    const M = message("M", { m: field.map(1, "string", "int32") });
    const target = create(M);
    target.m = new Proxy({ a: 1 }, { ownKeys: () => expect.unreachable() });
    merge(M, target, { m: { b: 2 } });
    expect([target.m.a, target.m.b]).toEqual([1, 2]);
  });
});
