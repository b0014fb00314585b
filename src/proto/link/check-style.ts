// `features.enforce_naming_style`.
import { NamingStyle } from "../../descriptor/features.js";
import type { Element, Kind } from "./element.js";

const TITLE_CASE = { name: "TitleCase", fault: /^[^A-Z]|_/ };
const LOWER_SNAKE_CASE = { name: "lower_snake_case", fault: /^[^a-z]|[A-Z]|_(?![a-z])/ };
const STYLES: Partial<Record<Kind, typeof TITLE_CASE>> = {
  file: LOWER_SNAKE_CASE,
  message: TITLE_CASE,
  field: LOWER_SNAKE_CASE,
  oneof: LOWER_SNAKE_CASE,
  enum: TITLE_CASE,
  enumValue: { name: "UPPER_SNAKE_CASE", fault: /^[^A-Z]|[a-z]|_(?![A-Z])/ },
  service: TITLE_CASE,
  method: TITLE_CASE,
};

export function checkStyle(element: Element): void {
  const { enforceNamingStyle } = element.features;
  if (enforceNamingStyle === NamingStyle.legacy) return;
  checkCase(element);
  if (enforceNamingStyle === NamingStyle.style2026 && (element.is("field") || element.is("oneof"))) {
    checkAccessors(element);
  }
}

/** Generated accessors of the field `a` take such names as `has_a` and `a_value`, and a message has a `descriptor`. */
function checkAccessors(element: Element): void {
  const { name, scope } = element;
  if (name === "descriptor") throw element.error("name", `${name} would clash with an accessor in generated code`);
  for (const other of [name.replace(/^(has|get|set|clear)_/, ""), name.replace(/_value$/, "")]) {
    const owner = scope?.members?.get(other);
    const hasAccessors = owner?.kind === "oneof" || (owner?.kind === "field" && owner.extendee === undefined);
    if (other === name || !hasAccessors) continue;
    throw element.error("name", `${name} would clash with an accessor of ${other} in generated code`);
  }
}

function checkCase(element: Element): void {
  const name = element.kind === "file" ? (element.file.proto.package ?? "") : element.name;
  const style = STYLES[element.kind];
  if (!style?.fault.test(name)) return;
  const detail = style === TITLE_CASE ? "" : ", with a letter after each underscore";
  throw element.error(
    "name",
    `${name} must be in ${style.name}${detail} (or set features.enforce_naming_style = STYLE_LEGACY)`,
  );
}
