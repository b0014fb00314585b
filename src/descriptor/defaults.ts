import type { EnumType } from "../schema/enumeration.js";
import { is64Bit, type ScalarValue } from "../schema/scalars.js";
import { readLenientUtf8 } from "../wire/text.js";

/** Reads `default_value`. Text that is not of the type comes back as text, which `checkFields` then refuses. */
export function parseDefault(type: string, enumType: EnumType | undefined, raw: Uint8Array): ScalarValue {
  const text = readLenientUtf8(raw);
  if (enumType !== undefined) return Object.hasOwn(enumType.values, text) ? enumType.values[text] : text;
  if (type === "string") return text;
  if (type === "bytes") return unescapeBytes(text);
  if (type === "bool") return text === "true" || (text === "false" ? false : text);
  if (is64Bit(type)) return /^-?\d{1,20}$/.test(text) ? BigInt(text) : text;
  if (/^-?nan$/.test(text)) return Number.NaN;
  const number = Number(text.replace(/^(-?)inf$/, "$1Infinity"));
  if (text === "" || Number.isNaN(number)) return text;
  return type === "float" ? Math.fround(number) : number;
}

const CONTROLS: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** A bytes default is stored with C's escapes, and so is ASCII. */
function unescapeBytes(text: string): Uint8Array {
  const unescaped = text.replace(/\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(.))/g, (_, octal, hex, other) =>
    other === undefined
      ? String.fromCharCode(Number.parseInt(octal ?? hex, octal ? 8 : 16))
      : (CONTROLS[other] ?? other),
  );
  return Uint8Array.from(unescaped, (char) => char.charCodeAt(0));
}
