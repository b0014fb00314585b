import { checkLimit } from "../wire/limits.js";

/** The white space that the option `indent` gives each level. */
export function indentStep(indent: number | string): string {
  const step = typeof indent === "string" ? indent : " ".repeat(checkLimit("indent", indent));
  if (/[^ \t]/.test(step)) throw new RangeError("indent must be a number, or spaces and tabs");
  return step;
}
