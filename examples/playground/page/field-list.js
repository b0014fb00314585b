import { WIRE_TYPE_NAMES } from "../wire-types.js";
import { count, element, reveal } from "./dom.js";

const MAX_INDENT = 8;
const HINT = "Choose a field or a byte to see how it is encoded. The arrow keys move through the list.";

/** The fields as a list box, and under it a sentence on the selected one. */
export class FieldList {
  #box;
  #detail;
  #fields = [];
  #selected = -1;

  constructor(box, detail, onPick) {
    this.#box = box;
    this.#detail = detail;
    box.addEventListener("click", ({ target }) => {
      onPick(this.#fields[[...box.children].indexOf(target.closest(".row"))]);
    });
    box.addEventListener("keydown", (event) => {
      const last = this.#fields.length - 1;
      const [up, down] = [Math.max(this.#selected - 1, 0), Math.min(this.#selected + 1, last)];
      const index = { ArrowUp: up, ArrowDown: down, Home: 0, End: last, Escape: -1 }[event.key];
      if (index === undefined) return;
      event.preventDefault();
      onPick(this.#fields[index]);
    });
  }

  show(fields) {
    this.#fields = fields;
    this.#box.replaceChildren(...fields.map(rowOf));
    this.select(undefined);
  }

  select(field) {
    this.#box.children[this.#selected]?.setAttribute("aria-selected", "false");
    this.#selected = this.#fields.indexOf(field);
    const row = this.#box.children[this.#selected];
    this.#box.setAttribute("aria-activedescendant", row?.id ?? "");
    this.#detail.textContent = field ? explain(field) : this.#fields.length > 0 ? HINT : "";
    if (row === undefined) return;
    row.ariaSelected = "true";
    reveal(this.#box, row);
  }
}

function rowOf(field, index) {
  const name = element("span", "name", element("span", "sample tag", `${field.number}`), " ", field.name);
  name.style.setProperty("--depth", Math.min(field.depth, MAX_INDENT));
  const row = element(
    "div",
    `row ${field.colour}`,
    name,
    element("span", "kind", field.type),
    field.cut ? element("span", "cut", "incomplete") : element("span", "content", field.value),
    element("span", "range", field.end - field.start > 1 ? `${field.start}–${field.end - 1}` : `${field.start}`),
  );
  return Object.assign(row, { id: `field-${index}`, role: "option", ariaSelected: "false" });
}

function explain({ name, number, wireType, length, valueStart, valueEnd, cut }) {
  const tag = `${number} × 8 + ${wireType}, for field ${number} and wire type ${wireType} (${WIRE_TYPE_NAMES[wireType]})`;
  const size = count(length ?? valueEnd - valueStart, "byte");
  const rest = length === undefined ? `The value takes ${size}` : `The length gives the value ${size}`;
  return `${name}: the tag is ${tag}. ${cut ? "The field is incomplete" : rest}.`;
}
