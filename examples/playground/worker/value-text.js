// One field's value as a short text, read with protolink's `Input`.
import { DecodeError, Input } from "protolink";
import { toHex } from "../byte-text.js";
import { VARINT } from "../wire-types.js";
import { isPacked } from "./field-types.js";

const SHOWN_CHARS = 80;
const SHOWN_ITEMS = 16;

/** `field` is undefined for an unknown field. */
export function valueText(field, { start, valueStart, end, wireType }, bytes) {
  const input = new Input(bytes.subarray(start, end));
  const hex = () => hexText(bytes.subarray(valueStart, end));
  try {
    input.readFieldNumber();
    if (field === undefined) return wireType === VARINT ? String(input.readUint64()) : hex();
    if (field.type === "bytes") return hex();
    const read = () => input[`read${field.type[0].toUpperCase()}${field.type.slice(1)}`]();
    if (!isPacked(field, wireType)) return scalarText(field, read());
    const list = [];
    input.readRepeated(list, read);
    const shown = list.slice(0, SHOWN_ITEMS).map((value) => scalarText(field, value));
    return `[${shown.join(", ")}${list.length > SHOWN_ITEMS ? `, … ${list.length} in all` : ""}]`;
  } catch (error) {
    if (error instanceof DecodeError) return hex();
    throw error;
  }
}

function hexText(bytes) {
  return toHex(bytes.subarray(0, SHOWN_ITEMS)) + (bytes.length > SHOWN_ITEMS ? " …" : "");
}

function scalarText(field, value) {
  if (field.type === "string")
    return JSON.stringify(value.slice(0, SHOWN_CHARS)) + (value.length > SHOWN_CHARS ? "…" : "");
  if (field.enum?.names.has(value)) return `${field.enum.names.get(value)} (${value})`;
  if (Object.is(value, -0)) return "-0";
  return String(field.type === "float" ? shortestFloat(value) : value);
}

/** 0.1, where the float itself would print as 0.10000000149011612. Nine digits tell any two floats apart. */
function shortestFloat(value) {
  for (let digits = 1; digits <= 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value;
}
