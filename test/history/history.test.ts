import { build } from "esbuild";
import fc from "fast-check";
import { classSchema, EncodeError, field, message } from "protolink";
import { History } from "protolink/history";
import { expect, test } from "vitest";
import { root } from "../project/project.js";

const Item = message("test.Item", {
  id: field.int32(1),
  text: field.string(2),
  link: field.message(3, () => Item),
  children: field.message(4, () => Item).repeated(),
  data: field.bytes(5),
  counts: field.map(6, "string", "int32"),
  order: field.message(7, () => Item).repeated(),
});
const item = (id, text = "") => ({ id, text, children: [], data: new Uint8Array(), counts: {}, order: [] });

/** A flat form that is equal only for graphs of the same values and shape. */
function snapshot(root) {
  const objects = [root];
  const numberOf = (object) => (objects.includes(object) ? objects.indexOf(object) : objects.push(object) - 1);
  const rows = [];
  for (const { id, text, link, children, counts } of objects) {
    rows.push([id, text, link && numberOf(link), children.map(numberOf), Object.entries(counts).sort()]);
  }
  return JSON.stringify(rows);
}

function edit(root, [kind, a, b]) {
  const all = [root, ...root.children];
  const [one, other] = [all[a % all.length], all[b % all.length]];
  const text = `${b % 7} a line of text `.repeat(a % 6);
  if (kind === 0) one.text = text;
  if (kind === 1) one.link = other;
  if (kind === 2) one.counts[b % 3] = a;
  if (kind === 3) root.children.splice(a % all.length, 1);
  if (kind === 4) root.children.splice(b % all.length, 0, ...root.children.splice(a % all.length, 2));
  if (kind === 5) root.children.splice(a % all.length, 0, other);
  if (kind > 5) root.children.splice(a % all.length, 0, { ...item(b % 9, text), link: other });
}

test.for([{}, { maxSteps: 0 }, { maxSteps: 3 }, { maxBytes: 400 }])("a walk equals its snapshots under %o", (caps) => {
  const edits = fc.array(fc.tuple(fc.nat(7), fc.nat(999), fc.nat(999)), { maxLength: 4 });
  const walks = fc.array(fc.oneof(edits, fc.constantFrom("undo", "undo", "redo")), { minLength: 60, maxLength: 90 });
  const property = fc.property(walks, (walk) => {
    let state = item(0);
    const history = new History(Item, state, caps);
    const uncapped = new History(Item, state);
    const list = [{ shot: snapshot(state), size: 0 }];
    const listBytes = () => list.slice(1).reduce((sum, { size }) => sum + size, 0);
    let at = 0;
    for (const move of walk) {
      if (typeof move === "string") {
        const next = move === "undo" ? at - 1 : at + 1;
        const moved = history[move]();
        expect(moved && snapshot(moved)).toBe(list[next]?.shot);
        if (moved !== undefined) [at, state] = [next, uncapped[move]()];
      } else {
        const probe = new History(Item, state);
        for (const each of move) edit(state, each);
        const isChanged = snapshot(state) !== list[at].shot;
        expect([history, uncapped, probe].map((each) => each.record(state))).toEqual(Array(3).fill(isChanged));
        if (isChanged) {
          list.splice(at + 1, Infinity, { shot: snapshot(state), size: probe.byteLength });
          while (list.length - 1 > caps.maxSteps || listBytes() > caps.maxBytes) list.shift();
          at = list.length - 1;
        }
      }
      expect(snapshot(history.current())).toBe(list[at].shot);
      expect([history.canUndo, history.canRedo, history.byteLength]).toEqual([
        at > 0,
        at < list.length - 1,
        listBytes(),
      ]);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 25 });
});

test("scattered edits, an insertion and a move make a small step, though every reference is renumbered", () => {
  const children = Array.from({ length: 3000 }, (_, id) => item(id, `the same long text in item ${id}`));
  const state = { ...item(0), children, order: children.map((_, i) => children[(i * 7) % 3000]) };
  const history = new History(Item, state);
  const before = snapshot(state);
  for (const i of [5, 1500, 2990]) children[i].text += "!";
  children.splice(2500, 0, ...children.splice(100, 300));
  children.unshift(item(-1));
  state.order.splice(1000, 0, children[0]);
  history.record(state);
  expect(history.byteLength).toBeLessThan(400);
  expect(snapshot(history.undo())).toBe(before);
  expect(snapshot(history.redo())).toBe(snapshot(state));
});

test("insertions into repetitive bytes make a small step", () => {
  const before = Uint8Array.from({ length: 50_000 }, (_, i) => i % 21);
  const after = Uint8Array.from([...before].flatMap((byte, i) => (i % 9001 === 9000 ? [99, 98, byte] : byte)));
  const history = new History(Item, { data: before });
  history.record({ data: after });
  expect(history.byteLength).toBeLessThan(300);
  expect(history.undo().data).toEqual(before);
  expect(history.redo().data).toEqual(after);
});

test("no memory is shared with a state that comes in or goes out", () => {
  const data = new Uint8Array(100_000).fill(1);
  const history = new History(Item, { data });
  data.fill(2);
  history.current().data.fill(3);
  history.record({ id: 1 });
  history.undo().data.fill(4);
  expect(new Set(history.current().data)).toEqual(new Set([1]));
});

test("a failed record, or one with map keys in another order, changes nothing", () => {
  const history = new History(Item, { counts: { a: 1, b: 2 } });
  history.record({ id: 2 });
  history.undo();
  history.subscribe(() => expect.unreachable());
  expect(() => history.record({ id: 0.5 })).toThrow(EncodeError);
  expect(history.record({ counts: { b: 2, a: 1 } })).toBe(false);
  expect([history.canUndo, history.canRedo, history.current().counts]).toEqual([false, true, { a: 1, b: 2 }]);
});

test("a listener that throws stops neither the change nor the other listeners", () => {
  const history = new History(Item, { id: 1 });
  const seen = [];
  const stop = history.subscribe(() => {
    throw new Error("from a listener");
  });
  history.subscribe(() => seen.push(history.current().id));
  expect(() => history.record({ id: 2 })).toThrow("from a listener");
  stop();
  expect(history.undo().id).toBe(1);
  expect(seen).toEqual([2, 1]);
});

test("a listener may change the history, and is called again once it returns", () => {
  const history = new History(Item, { id: 1 });
  history.record({ id: 2 });
  const calls = [];
  history.subscribe(() => {
    const { id } = history.current();
    if (id === 1) history.record({ id: 3 });
    calls.push(id);
  });
  expect(history.undo().id).toBe(3);
  expect([calls, history.canUndo, history.canRedo]).toEqual([[1, 3], true, false]);
});

test("the deepest state that is recorded can be read back", () => {
  const chain = (length) => (length === 0 ? undefined : { id: length, link: chain(length - 1) });
  const history = new History(Item, {}, { maxDepth: 5 });
  expect(() => {
    for (let length = 1; length < 9; length++) {
      history.record(chain(length));
      expect(history.current().id).toBe(length);
    }
  }).toThrow(EncodeError);
});

test.for([{ maxSteps: -1 }, { maxSteps: 1.5 }, { maxBytes: NaN }])("%o is refused", (options) => {
  expect(() => new History(Item, {}, options)).toThrow(Object.keys(options)[0]);
});

test("instances come back with their cycle, and a constructor that throws leaves the history where it was", () => {
  let isBroken = false;
  class Ring {
    size = 1;
    next = undefined;
    constructor() {
      if (isBroken) throw new Error("from a constructor");
    }
  }
  const schema = classSchema(Ring, "test.Ring", { size: field.int32(1), next: field.message(2, () => schema) });
  const ring = new Ring();
  ring.next = ring;
  const history = new History(schema, ring);
  ring.size = 2;
  history.record(ring);
  isBroken = true;
  expect(() => history.undo()).toThrow("cannot make a blank Ring");
  isBroken = false;
  const undone = history.undo();
  expect([undone instanceof Ring, undone.next === undone, undone.size]).toEqual([true, true, 1]);
});

test("any rearrangement of like and unlike runs of bytes is undone and redone", () => {
  const runs = fc.array(fc.uint8Array({ max: 2, maxLength: 60, size: "max" }), { minLength: 5, maxLength: 5 });
  const picks = fc.array(fc.nat(4), { maxLength: 30, size: "max" });
  const property = fc.property(runs, picks, picks, (parts, ...orders) => {
    const [before, after] = orders.map((order) => Buffer.concat(order.map((index) => parts[index])));
    const history = new History(Item, { id: 1, data: before });
    history.record({ id: 2, data: after });
    expect([before.equals(history.undo().data), after.equals(history.redo().data)]).toEqual([true, true]);
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

test("a bundle has no eval", async () => {
  const stdin = { contents: 'export { History } from "./src/history/index.ts";', resolveDir: root };
  const [{ text }] = (await build({ stdin, bundle: true, minify: true, format: "esm", write: false })).outputFiles;
  expect(text).toContain("canUndo");
  expect(text).not.toMatch(/\bFunction\(/);
});
