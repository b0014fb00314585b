import { classSchema, field } from "protolink";
import { fromJsonString } from "protolink/json";
import { fromText } from "protolink/text";
import { fieldMaskMerge } from "protolink/wkt";
import { expect, test } from "vitest";

class Shelf {
  sets = 0;
  #stock = new Map();
  tags = new Set();
  get stock() {
    return new Map(this.#stock);
  }
  set stock(stock) {
    this.sets++;
    this.#stock = new Map(stock);
  }
}
const Shelves = classSchema(Shelf, "Shelf", {
  stock: field.map(1, "string", "int32").asMap(),
  tags: field.string(2).repeated().asSet(),
});

test("a masked merge replaces an instance's Set and Map with a Set and a Map", () => {
  const target = fromJsonString(Shelves, '{"stock":{"a":1},"tags":["x"]}');
  const source = fromJsonString(Shelves, '{"stock":{"b":2}}');
  fieldMaskMerge(Shelves, target, source, { paths: ["stock", "tags"] }, { replaceRepeated: true });
  expect(target.stock).toEqual(new Map([["b", 2]]));
  expect(target.tags).toEqual(new Set());
});

test("JSON and text call a map's setter as often for many entries as for one", () => {
  const sets = (json: string) => fromJsonString(Shelves, json).sets;
  expect(sets('{"stock":{"a":1,"b":2,"c":3}}')).toBe(sets('{"stock":{"a":1}}'));
  const entry = (key: string) => `stock { key: "${key}" value: 1 }`;
  expect(fromText(Shelves, [..."abc"].map(entry).join(" ")).sets).toBe(fromText(Shelves, entry("a")).sets);
});
