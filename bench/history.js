// Records 1,000 small edits to a 1 MB graph, undoes and redoes them all, and reports the deltas' size and the times.
import { createHash } from "node:crypto";
import { field, message } from "protolink";
import { History } from "protolink/history";
import { graph } from "protolink/protostuff";
import { Random } from "./random.js";

const EDITS = 1000;
const SHAPES = 10_000;
const MOST_DELTA_BYTES = 2_000_000;

const Style = message("draw.Style", { color: field.string(1) });
const Shape = message("draw.Shape", {
  id: field.uint32(1),
  x: field.double(2),
  label: field.string(3),
  style: field.message(4, () => Style),
});
const Drawing = message("draw.Drawing", {
  shapes: field.message(1, () => Shape).repeated(),
  // References to every shape, which an insertion into `shapes` renumbers.
  stacking: field.message(2, () => Shape).repeated(),
});

const random = new Random("history");
const styles = random.list(200, 200, () => ({ color: random.hex(3) }));
let nextId = 1;
const newShape = () => ({ id: nextId++, x: random.fraction(), label: random.hex(40), style: random.pick(styles) });
const shapes = random.list(SHAPES, SHAPES, newShape);
const stacking = random.shuffle(shapes);
const drawing = { shapes, stacking };

const placeIn = (list) => random.integer(0, list.length - 1);
const insert = (list, shape) => list.splice(placeIn(list), 0, shape);
const takeShape = () => shapes.splice(placeIn(shapes), 1)[0];
const edits = [
  () => Object.assign(random.pick(shapes), { x: random.fraction() }),
  () => Object.assign(random.pick(shapes), { label: random.hex(random.integer(1, 40)) }),
  () => insert(shapes, takeShape()),
  () => stacking.splice(stacking.indexOf(takeShape()), 1),
  () => {
    const shape = newShape();
    insert(shapes, shape);
    insert(stacking, shape);
  },
];

const digest = (state) => createHash("sha256").update(graph.encode(Drawing, state)).digest("hex");

function timeEach(name, action) {
  const start = performance.now();
  for (let i = 0; i < EDITS; i++) action(i);
  console.log(`${name.padEnd(7)} ${((performance.now() - start) / EDITS).toFixed(1)} ms a step`);
}

const history = new History(Drawing, drawing);
const first = digest(drawing);
console.log(`state   ${graph.encode(Drawing, drawing).length} bytes`);
timeEach("record", (i) => {
  edits[i % edits.length]();
  history.record(drawing);
});
console.log(`deltas  ${history.byteLength} bytes for ${EDITS} edits, of which a fifth each insert, delete and move`);
if (history.byteLength >= MOST_DELTA_BYTES) throw new Error(`the deltas must stay under ${MOST_DELTA_BYTES} bytes`);
timeEach("undo", () => history.undo());
if (digest(history.current()) !== first) throw new Error("undoing did not lead to the first state");
timeEach("redo", () => history.redo());
if (digest(history.current()) !== digest(drawing)) throw new Error("redoing did not lead to the last state");
