export const VARINT = 0;
export const FIXED64 = 1;
export const LENGTH = 2;
export const START_GROUP = 3;
export const END_GROUP = 4;
export const FIXED32 = 5;
/** Only in the graph format: the index of an earlier object. */
export const REFERENCE = 6;

export const MAX_FIELD_NUMBER = 0x1fffffff;

export function isFieldNumber(value: number): boolean {
  return Number.isInteger(value) && value >= 1 && value <= MAX_FIELD_NUMBER;
}

/** A tag is a uint32. It may be held as a negative int32: every reader of one uses `>>> 3` and `& 7`. */
export function tagOf(fieldNumber: number, wireType: number): number {
  return (fieldNumber << 3) | wireType;
}
