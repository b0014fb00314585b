import { describe, elementStep, kindOf, prependPath, tooDeepToRead } from "../../wire/errors.js";
import { doubleText } from "./literals.js";
import { ValueError } from "./scanner.js";

/**
 * A JSON value as text for the reader. Unlike `JSON.stringify`, it refuses what JSON cannot hold rather than change
 * it. A property that is undefined counts as absent.
 */
export function valueText(value: unknown, maxDepth: number, level = 0): string {
  if (value === null || typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  if (Number.isFinite(value)) return doubleText(value as number);
  const isArray = Array.isArray(value);
  if (!isArray && kindOf(value) !== "Object") {
    throw new ValueError(
      "wrong-type",
      `expected a JSON value, got ${describe(value)}${typeof value === "bigint" ? "n" : ""}`,
    );
  }
  // The reader counts levels exactly. This stops a cycle: a level of messages takes at most two of JSON.
  if (level > 2 * maxDepth + 1) throw new ValueError("too-deep", tooDeepToRead(maxDepth, 0).reason);
  let text = "";
  for (const [key, item] of isArray ? value.entries() : Object.entries(value as object)) {
    if (item === undefined && !isArray) continue;
    try {
      if (text !== "") text += ",";
      if (!isArray) text += `${JSON.stringify(key)}:`;
      text += valueText(item, maxDepth, level + 1);
    } catch (error) {
      throw prependPath(error, elementStep(key));
    }
  }
  return isArray ? `[${text}]` : `{${text}}`;
}
