// `default_value`, to the letter as protoc writes it.

import { Label, scalarTypeOf } from "../../descriptor/protos.js";
import { escapeBytes } from "../../formats/text/escapes.js";
import { floatLiteral } from "../../formats/text/numbers.js";
import { isFloating } from "../../schema/scalars.js";
import { encoder } from "../../wire/text.js";
import type { Constant } from "../parsed-file.js";
import { enumValue, scalarValue } from "./constants.js";
import type { Element } from "./element.js";

const PRECISIONS = { float: [6, 9], double: [15, 17] };
const SMALLEST_NORMAL_FLOAT = 2 ** -126;

export function defaultValueOf(field: Element<"field">, constant: Constant): Uint8Array {
  const { file, proto, type } = field;
  const subject = `the default of ${field.name}`;
  if (proto.label === Label.repeated) throw file.errorAt(constant.at, "a repeated field cannot have a default");
  if (type?.kind === "message") throw file.errorAt(constant.at, "a message field cannot have a default");
  if (type !== undefined) return encoder.encode(enumValue(constant, type, file, subject).name);
  const scalar = scalarTypeOf(proto.type);
  const value = scalarValue(constant, field, file, subject);
  if (typeof value === "object") return scalar === "string" ? value : encoder.encode(escapeBytes(value));
  return encoder.encode(isFloating(scalar) ? floatText(value as number, scalar) : String(value));
}

/** The usual precision if that reads back as the same value, and else the full one, even where less would do. */
function floatText(value: number, type: "float" | "double"): string {
  if (value === 0 || !Number.isFinite(value)) return floatLiteral(value, type);
  const [usual, full] = PRECISIONS[type];
  const text = formatG(value, usual);
  const readsBack =
    type === "double"
      ? Number(text) === value
      : Math.fround(Number(text)) === value && Math.abs(value) >= SMALLEST_NORMAL_FLOAT;
  return readsBack ? text : formatG(value, full);
}

/** C's `%.*g`, which rounds a tie to even where JavaScript rounds it up. */
function formatG(value: number, precision: number): string {
  const magnitude = Math.abs(value);
  const evenTie = new RegExp(`^(\\d\\.\\d{${precision - 2}}[02468])50*(e.*)`).exec(magnitude.toExponential(100));
  const [mantissa, power] = (evenTie ? evenTie[1] + evenTie[2] : magnitude.toExponential(precision - 1)).split("e");
  const digits = mantissa.replace(".", "");
  const exponent = Number(power);
  const sign = value < 0 ? "-" : "";
  const trim = (decimal: string) => sign + decimal.replace(/\.?0*$/, "");
  if (exponent < -4 || exponent >= precision) return `${trim(mantissa)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  if (exponent < 0) return trim(`0.${"0".repeat(-exponent - 1)}${digits}`);
  return trim(`${digits.slice(0, exponent + 1)}.${digits.slice(exponent + 1)}`);
}
