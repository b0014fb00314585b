import { indentStep } from "../indent-step.js";
import { closingQuote } from "./literals.js";

/** Lays out JSON that has no white space, as `JSON.stringify` would. */
export function indented(text: string, indent: number | string): string {
  const step = indentStep(indent);
  if (step === "") return text;
  const breaks = ["\n"];
  let level = 0;
  let result = "";
  let copied = 0;
  const insert = (at: number, space: string): void => {
    result += text.slice(copied, at) + space;
    copied = at;
  };
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (char === '"') i = closingQuote(text, text.indexOf('"', i + 1));
    else if (char === ":") insert(i + 1, " ");
    else if (char === ",") insert(i + 1, breaks[level]);
    else if (char === "}" || char === "]") insert(i, breaks[--level]);
    else if (char !== "{" && char !== "[") continue;
    else if (text[i + 1] === "}" || text[i + 1] === "]") i++;
    else {
      breaks[level + 1] ??= breaks[level] + step;
      insert(i + 1, breaks[++level]);
    }
  }
  return result + text.slice(copied);
}
