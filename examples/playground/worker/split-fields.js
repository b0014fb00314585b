// Finds where each field lies in the bytes. Whether they are a valid message is for `decode` to say.
import { END_GROUP, FIXED32, LENGTH, START_GROUP, VARINT, WIRE_TYPE_NAMES } from "../wire-types.js";
import { acceptsWireType, fieldsWithin, isPacked, typeText } from "./field-types.js";
import { valueText } from "./value-text.js";

/** As deep as `decode` goes: 100 messages, each of which may lie in a map's entry. */
const MAX_DEPTH = 200;
const MAX_VARINT_BYTES = 10;
const MAX_TAG = 2 ** 32 - 1;

/**
 * The fields that overlap the range from `start` to `end`, each before those nested in it. A field's tag begins at its
 * `start`, its length at `tagEnd`, its value at `valueStart`, and a group's closing tag at `valueEnd`. The list ends
 * where the framing breaks; a field that it breaks in is `cut`.
 */
export function splitFields(schema, bytes, { start = 0, end = bytes.length } = {}) {
  const splitter = new Splitter(bytes, start, end);
  splitter.message(schema.fields, bytes.length, 0);
  return splitter.found;
}

class Splitter {
  found = [];
  pos = 0;
  broken = false;

  constructor(bytes, rangeStart, rangeEnd) {
    this.bytes = bytes;
    this.rangeStart = rangeStart;
    this.rangeEnd = rangeEnd;
  }

  /** Goes to `limit`, or past the closing tag of the group numbered `group`. Returns where the fields end. */
  message(fields, limit, depth, group) {
    const declared = new Map(fields.map((field) => [field.number, field]));
    const counts = new Map();
    if (depth > MAX_DEPTH) this.broken = true;
    while (!this.broken && this.pos < limit) {
      const start = this.pos;
      // Only a group must be read through to find its end.
      if (start >= this.rangeEnd && group === undefined) return limit;
      const tag = this.varint(limit);
      const [number, wireType] = [tag >>> 3, tag & 7];
      if (!this.broken && wireType === END_GROUP && number === group) return start;
      if (this.broken || tag > MAX_TAG || number === 0 || !(wireType in WIRE_TYPE_NAMES)) {
        this.broken = true;
        return start;
      }
      const numbered = declared.get(number);
      const field = numbered && acceptsWireType(numbered, wireType) ? numbered : undefined;
      const index = counts.get(field) ?? 0;
      counts.set(field, index + 1);
      this.field(field, index, { number, wireType, depth, start, tagEnd: this.pos }, limit);
    }
    if (group !== undefined) this.broken = true;
    return this.pos;
  }

  field(field, index, span, limit) {
    const slot = this.found.length;
    this.found.push(span);
    this.value(field, span, limit);
    if (span.end > this.rangeStart && span.start < this.rangeEnd)
      Object.assign(span, this.describe(field, index, span));
    else this.found.length = slot;
  }

  value(field, span, limit) {
    const nested = field && fieldsWithin(field);
    span.valueStart = this.pos;
    if (span.wireType === START_GROUP) {
      span.valueEnd = this.message(nested ?? [], limit, span.depth + 1, span.number);
      span.cut = this.broken;
      span.end = span.cut ? span.valueEnd : this.pos;
      return;
    }
    if (span.wireType === LENGTH) {
      span.length = this.varint(limit);
      span.valueStart = this.pos;
      this.skip(span.length, limit);
    } else if (span.wireType === VARINT) this.varint(limit);
    else this.skip(span.wireType === FIXED32 ? 4 : 8, limit);
    span.valueEnd = span.end = this.pos;
    span.cut = this.broken;
    if (nested && !span.cut && span.end > this.rangeStart) {
      this.pos = span.valueStart;
      this.message(nested, span.end, span.depth + 1);
      this.pos = span.end;
    }
  }

  describe(field, index, span) {
    const holdsFields = span.wireType === START_GROUP || (field !== undefined && fieldsWithin(field) !== undefined);
    const isIndexed = field?.label === "map" || (field?.label === "repeated" && !isPacked(field, span.wireType));
    return {
      name: (field?.name ?? `#${span.number}`) + (isIndexed ? `[${index}]` : ""),
      type: typeText(field, span.wireType),
      value: span.cut || holdsFields ? "" : valueText(field, span, this.bytes),
      holdsFields,
    };
  }

  /** Exact up to 2^53, which no valid tag or length comes near. */
  varint(limit) {
    let value = 0;
    for (let count = 0; count < MAX_VARINT_BYTES && this.pos < limit; count++) {
      const byte = this.bytes[this.pos++];
      value += (byte & 0x7f) * 128 ** count;
      if (byte < 0x80) return value;
    }
    this.broken = true;
    return 0;
  }

  skip(count, limit) {
    if (count > limit - this.pos) this.broken = true;
    this.pos = Math.min(this.pos + count, limit);
  }
}
