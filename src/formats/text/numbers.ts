// Number literals, as the text format and .proto files have them. A sign is a token of its own.
import { shortestFloat } from "../float-text.js";

export interface NumberLiteral {
  readonly kind: "decimal" | "octal" | "hex" | "float";
  /** As written. A float may end in `f`, which only the text format allows. */
  readonly text: string;
}

const NUMBER = /(?:(0[xX][\da-fA-F]+)|(0[0-7]+)|(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[fF]?)(?![\w.])/y;

/** Undefined unless a whole number begins at `index`: no letter, digit or dot may follow it. */
export function numberAt(source: string, index: number): NumberLiteral | undefined {
  NUMBER.lastIndex = index;
  const match = NUMBER.exec(source);
  if (match === null) return undefined;
  const [text, hex, octal] = match;
  return { kind: hex ? "hex" : octal ? "octal" : /\D/.test(text) ? "float" : "decimal", text };
}

/** 2^64 - 1 in octal. `BigInt` takes more than linear time, so nothing longer is given to it. */
const MAX_INTEGER_DIGITS = 22;
const RADIX_PREFIXES = { decimal: "0", octal: "0o0", hex: "0x0" };

/** Undefined for a float, and for a value beyond 64 bits. */
export function integerOf({ kind, text }: NumberLiteral): bigint | undefined {
  if (kind === "float") return undefined;
  const digits = text.replace(/^0[xX]?0*/, "");
  if (digits.length > MAX_INTEGER_DIGITS) return undefined;
  const value = BigInt(RADIX_PREFIXES[kind] + digits);
  return value >> 64n === 0n ? value : undefined;
}

/** The nearest double, or an infinity. Undefined for octal and hex. */
export function floatOf({ kind, text }: NumberLiteral): number | undefined {
  return kind === "decimal" || kind === "float" ? Number.parseFloat(text) : undefined;
}

/** The value of `inf`, `infinity` or `nan`, in any case. */
export function namedFloat(name: string): number | undefined {
  return /^inf(inity)?$/i.test(name) ? Infinity : /^nan$/i.test(name) ? Number.NaN : undefined;
}

/** The precisions that protoc gives `%g`: the first where that is exact, else the second. */
const PRECISIONS = { float: [6, 9], double: [15, 17] };

/** The fewest digits that read back as the same value, laid out as protoc does. */
export function floatLiteral(value: number, type: "float" | "double"): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const shortest = type === "float" ? shortestFloat(value) : value;
  if (Object.is(shortest, -0)) return "-0";
  const [mantissa, power] = shortest.toExponential().split("e");
  const [usual, full] = PRECISIONS[type];
  const precision = mantissa.replace(/\D/g, "").length <= usual ? usual : full;
  if (Number(power) >= -4 && Number(power) < precision) return String(shortest);
  return `${mantissa}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}
