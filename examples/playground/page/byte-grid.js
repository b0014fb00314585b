import { toHex } from "../byte-text.js";
import { element, reveal } from "./dom.js";

/** An offset stands before every eighth byte. The style sheet hides every other one where a row holds sixteen. */
const BYTES_PER_OFFSET = 8;
const MAX_NESTING_BARS = 3;

/** One page of bytes, each in the colour of its innermost field, over a bar for each message around that. */
export class ByteGrid {
  #box;
  #start = 0;
  #cells = [];
  /** For each cell, the fields that hold it, outermost first. */
  #owners = [];

  constructor(box, onPick) {
    this.#box = box;
    box.addEventListener("click", ({ target }) => {
      const field = this.#owners[this.#cells.indexOf(target.closest(".byte"))]?.at(-1);
      if (field !== undefined) onPick(field);
    });
  }

  showNote(text) {
    this.#cells = [];
    this.#box.replaceChildren(element("p", "note", text));
  }

  show(bytes, { start, end }, fields, faultOffset) {
    // Input that ends too soon breaks at a byte that is not there.
    const cellCount = end - start + (faultOffset === end && end === bytes.length ? 1 : 0);
    this.#start = start;
    this.#owners = Array.from({ length: cellCount }, () => []);
    for (const field of fields) for (const owners of this.#within(this.#owners, field)) owners.push(field);
    this.#cells = this.#owners.map((owners, index) => cellOf(bytes, start + index, owners));

    const grid = element("div", "grid");
    for (const [index, cell] of this.#cells.entries()) {
      if (index % BYTES_PER_OFFSET === 0) {
        grid.append(element("span", index % (2 * BYTES_PER_OFFSET) ? "offset halfway" : "offset", `${start + index}`));
      }
      grid.append(cell);
    }
    this.#box.replaceChildren(grid);

    const faulty = this.#cells[faultOffset - start];
    if (faulty === undefined) return;
    faulty.classList.add("fault");
    faulty.title = `Byte ${faultOffset}: the input breaks here`;
    reveal(this.#box, faulty);
  }

  select(field) {
    for (const cell of this.#cells) cell.classList.remove("selected");
    if (field === undefined) return;
    const cells = this.#within(this.#cells, field);
    for (const cell of cells) cell.classList.add("selected");
    reveal(this.#box, cells[0]);
  }

  #within(list, { start, end }) {
    return list.slice(Math.max(0, start - this.#start), end - this.#start);
  }
}

function cellOf(bytes, offset, owners) {
  const field = owners.at(-1);
  const role = field === undefined ? "unread" : roleOf(field, offset);
  const digits = element("span", role, toHex(bytes.subarray(offset, offset + 1)) || "··");
  const cell = element("span", `byte ${field?.colour ?? ""}`, digits);
  const messages = field?.holdsFields ? owners : owners.slice(0, -1);
  cell.append(...messages.slice(-MAX_NESTING_BARS).map((outer) => barOf(outer, offset)));
  cell.dataset.offset = offset;
  cell.title = field === undefined ? `Byte ${offset}` : `Byte ${offset}: ${role} of ${field.name}`;
  return cell;
}

function barOf(message, offset) {
  const bar = element("i", message.colour);
  bar.classList.toggle("opens", offset === message.start);
  bar.classList.toggle("closes", offset === message.end - 1);
  return bar;
}

function roleOf({ tagEnd, valueStart, valueEnd }, offset) {
  if (offset < tagEnd || offset >= valueEnd) return "tag";
  return offset < valueStart ? "length" : "value";
}
