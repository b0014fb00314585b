import { button, count, element } from "./dom.js";
import { ProblemBox } from "./problem-box.js";

/** A browser takes seconds to lay out megabytes in a text area. Longer text is held aside, and its start is shown. */
const MAX_EDITABLE_CHARS = 50_000;
const PREVIEW_CHARS = 4000;

/** A text area with line numbers and a place for its error. */
export class Editor {
  #area;
  #gutter = element("pre", "gutter");
  #notice = element("p", "notice");
  #problemBox;
  #onEdit;
  /** The whole text, while the area shows only its start. */
  #held;

  /** Without `onEdit`, the text is only for reading. */
  constructor(area, onEdit) {
    this.#area = area;
    this.#onEdit = onEdit;
    const panel = area.closest(".panel");
    panel.append(this.#notice);
    this.#problemBox = new ProblemBox(panel, (place) => this.#goTo(place));
    this.#gutter.ariaHidden = "true";
    if (area.wrap === "off") area.before(this.#gutter);
    Object.assign(area, { spellcheck: false, autocapitalize: "off", autocomplete: "off" });
    area.setAttribute("aria-describedby", this.#problemBox.id);
    area.addEventListener("scroll", () => this.#gutter.scrollTo(0, area.scrollTop));
    if (onEdit === undefined) return;
    area.addEventListener("paste", (event) => this.#paste(event));
    area.addEventListener("input", () => {
      this.#numberLines();
      onEdit();
    });
  }

  get text() {
    return this.#held ?? this.#area.value;
  }

  set text(text) {
    const isLong = text.length > MAX_EDITABLE_CHARS;
    this.#held = isLong ? text : undefined;
    this.#area.value = isLong ? `${text.slice(0, PREVIEW_CHARS)}…` : text;
    this.#area.setSelectionRange(0, 0);
    this.#area.readOnly = isLong || this.#onEdit === undefined;
    this.#notice.replaceChildren();
    if (isLong) this.#notice.append(`Showing the start of ${count(text.length, "character")}.`);
    if (isLong && this.#onEdit !== undefined) this.#notice.append(button("Clear", () => this.#replace("")));
    this.#numberLines();
  }

  showProblem(problem) {
    this.#problemBox.show(problem);
    this.#area.ariaInvalid = String(problem !== undefined);
    this.#numberLines(problem?.line);
  }

  #replace(text) {
    this.text = text;
    this.#area.focus();
    this.#onEdit();
  }

  #paste(event) {
    const pasted = event.clipboardData.getData("text/plain");
    const { value, selectionStart, selectionEnd } = this.#area;
    const isHeld = this.#held !== undefined;
    const text = isHeld ? pasted : value.slice(0, selectionStart) + pasted + value.slice(selectionEnd);
    if (!isHeld && text.length <= MAX_EDITABLE_CHARS) return;
    event.preventDefault();
    this.#replace(text);
  }

  #numberLines(faultyLine) {
    const numbers = this.#area.value.split("\n").map((_, index) => `${index + 1}\n`);
    if (faultyLine === undefined || faultyLine > numbers.length) this.#gutter.replaceChildren(numbers.join(""));
    else {
      const mark = element("mark", "", numbers[faultyLine - 1]);
      this.#gutter.replaceChildren(numbers.slice(0, faultyLine - 1).join(""), mark, numbers.slice(faultyLine).join(""));
    }
    this.#gutter.scrollTo(0, this.#area.scrollTop);
  }

  #goTo({ line, column }) {
    const linesBefore = this.#area.value.split("\n", line - 1);
    const index = linesBefore.reduce((sum, text) => sum + text.length + 1, column - 1);
    // Focusing scrolls to a caret, but not to a selection.
    this.#area.setSelectionRange(index, index);
    this.#area.focus();
    this.#area.setSelectionRange(index, index + 1);
  }
}
