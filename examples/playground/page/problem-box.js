import { button, element } from "./dom.js";

/** The place in a panel where its error appears. */
export class ProblemBox {
  #box = element("div", "problem");
  #goTo;
  #shown;

  /** `goTo` takes a problem, and leads to its place. */
  constructor(panel, goTo) {
    this.#goTo = goTo;
    this.#box.id = `${panel.id}-problem`;
    this.#box.role = "status";
    panel.append(this.#box);
  }

  get id() {
    return this.#box.id;
  }

  show(problem) {
    // Drawing it again would take the focus from its button.
    if (problem === this.#shown) return;
    this.#shown = problem;
    this.#box.replaceChildren();
    if (problem === undefined) return;
    const { path, code, reason, excerpt } = problem;
    const place = placeOf(problem);
    const title = place === undefined ? element("strong", "", "Error") : button(place, () => this.#goTo(problem));
    this.#box.append(element("p", "place", title, " ", element("code", "", path ?? "")));
    this.#box.append(element("p", "", code === undefined ? reason : `${code}: ${reason}`));
    if (excerpt) this.#box.append(element("pre", "", excerpt));
  }
}

function placeOf({ line, column, offset }) {
  if (line !== undefined) return `Line ${line}, column ${column}`;
  return offset === undefined ? undefined : `Byte ${offset}`;
}
