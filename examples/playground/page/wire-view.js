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

  /** `turnTo` takes the index of a page, or nothing for the page on which the bytes break. */
  constructor(turnTo) {
    this.#problemBox = new ProblemBox(byId("bytes-panel"), () => turnTo());
    byId("previous").addEventListener("click", () => turnTo(this.#page.index - 1));
    byId("next").addEventListener("click", () => turnTo(this.#page.index + 1));
  }

  show({ bytes, page, fields = [], problem }) {
    const fault = problem?.source === "bytes" ? problem : undefined;
    const coloured = fields.map((field, index) => ({ ...field, colour: `colour-${index % COLOURS}` }));
    if (bytes === undefined) this.#grid.showNote("The bytes will appear here once the error is mended.");
    else if (bytes.length === 0) this.#grid.showNote("A message with no field set has no bytes.");
    else this.#grid.show(bytes, page, coloured, fault?.offset);
    this.#list.show(coloured);
    this.#problemBox.show(fault);
    byId("size").value = bytes === undefined ? "" : count(bytes.length, "byte");
    this.#showPager(page);
  }

  #showPager(page) {
    this.#page = page;
    byId("pager").hidden = page === undefined || page.count === 1;
    if (page === undefined) return;
    byId("range").value = `${page.start}–${page.end - 1}`;
    byId("previous").disabled = page.index === 0;
    byId("next").disabled = page.index === page.count - 1;
  }

  #select(field) {
    this.#grid.select(field);
    this.#list.select(field);
  }
}
