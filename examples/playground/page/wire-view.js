// The right half of the page: the bytes and their fields, linked to each other.
import { ByteGrid } from "./byte-grid.js";
import { byId, count } from "./dom.js";
import { FieldList } from "./field-list.js";
import { ProblemBox } from "./problem-box.js";

/** As many as the style sheet defines. */
const COLOURS = 6;

export class WireView {
  #grid = new ByteGrid(byId("bytes"), (field) => this.#select(field));
  #list = new FieldList(byId("fields"), byId("detail"), (field) => this.#select(field));
  #problemBox;
  #page;

  /** `turnTo` asks for the page that holds an offset. */
  constructor(turnTo) {
    this.#problemBox = new ProblemBox(byId("bytes-panel"), ({ offset }) => turnTo(offset));
    byId("previous").addEventListener("click", () => turnTo(this.#page.start - 1));
    byId("next").addEventListener("click", () => turnTo(this.#page.end));
  }

  show({ bytes, page, fields = [], problem }) {
    const fault = problem?.source === "bytes" ? problem : undefined;
    const coloured = fields.map((field, index) => ({ ...field, colour: `colour-${index % COLOURS}` }));
    if (page?.start !== this.#page?.start) byId("bytes").scrollTop = byId("fields").scrollTop = 0;
    if (bytes === undefined) this.#grid.showNote("The bytes will appear here once the error is fixed.");
    else if (bytes.length === 0) this.#grid.showNote("A message with no field set has no bytes.");
    else this.#grid.show(bytes, page, coloured, fault?.offset);
    this.#list.show(coloured);
    this.#problemBox.show(fault);
    byId("size").value = bytes === undefined ? "" : count(bytes.length, "byte");
    this.#showPager(page, bytes?.length);
  }

  #showPager(page, length) {
    this.#page = page;
    byId("pager").hidden = page === undefined || page.end - page.start === length;
    if (page === undefined) return;
    byId("range").value = `${page.start}–${page.end - 1}`;
    byId("previous").disabled = page.start === 0;
    byId("next").disabled = page.end === length;
  }

  #select(field) {
    this.#grid.select(field);
    this.#list.select(field);
  }
}
