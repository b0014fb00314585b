// What a schema's field description says about the field's bytes.
import { FIXED32, FIXED64, LENGTH, START_GROUP, VARINT, WIRE_TYPE_NAMES } from "../wire-types.js";

function wireTypeOf({ type, label, group }) {
  if (label === "map") return LENGTH;
  if (group) return START_GROUP;
  if (type === "message" || type === "string" || type === "bytes") return LENGTH;
  if (type === "double" || type.endsWith("fixed64")) return FIXED64;
  return type === "float" || type.endsWith("fixed32") ? FIXED32 : VARINT;
}

/** Any list of numbers may come packed, whatever its schema prefers. */
export function isPacked(field, wireType) {
  return wireType === LENGTH && field.label === "repeated" && ![LENGTH, START_GROUP].includes(wireTypeOf(field));
}

/** A field that comes with another wire type counts as unknown. */
export function acceptsWireType(field, wireType) {
  return wireType === wireTypeOf(field) || isPacked(field, wireType);
}

/** The fields of a nested message or of a map's entry; undefined for a scalar. */
export function fieldsWithin(field) {
  if (field.label !== "map") return field.message?.().fields;
  return [
    { number: 1, name: "key", label: "optional", type: field.mapKey },
    { ...field, number: 2, name: "value", label: "optional" },
  ];
}

export function typeText(field, wireType) {
  if (field === undefined) return `unknown ${WIRE_TYPE_NAMES[wireType]}`;
  const name = (field.message?.() ?? field.enum)?.typeName.split(".").at(-1) ?? field.type;
  if (field.label === "map") return `map<${field.mapKey}, ${name}>`;
  return isPacked(field, wireType) ? `packed ${name}` : name;
}
