import { unescapeBytes } from "../formats/text/escapes.js";
import type { EnumType } from "../schema/enumeration.js";
import { is64Bit, type ScalarValue } from "../schema/scalars.js";
import { readLenientUtf8 } from "../wire/text.js";

/** Reads `default_value`. Text that is not of the type comes back as text, which `checkFields` then refuses. */
export function parseDefault(type: string, enumType: EnumType | undefined, raw: Uint8Array): ScalarValue {
  const text = readLenientUtf8(raw);
  if (enumType !== undefined) return Object.hasOwn(enumType.values, text) ? enumType.values[text] : text;
  if (type === "string") return text;
  if (type === "bytes") return parseBytes(text);
  if (type === "bool") return text === "true" || (text === "false" ? false : text);
  if (is64Bit(type)) return /^-?\d{1,20}$/.test(text) ? BigInt(text) : text;
  if (/^-?nan$/.test(text)) return Number.NaN;
  const number = Number(text.replace(/^(-?)inf$/, "$1Infinity"));
  if (text === "" || Number.isNaN(number)) return text;
  return type === "float" ? Math.fround(number) : number;
}

/** A bytes default is stored with C's escapes. */
function parseBytes(text: string): Uint8Array | string {
  try {
    return unescapeBytes(text, (_, reason) => new SyntaxError(reason));
  } catch {
    return text;
  }
}
