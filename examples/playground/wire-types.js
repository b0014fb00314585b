export const VARINT = 0;
export const FIXED64 = 1;
export const LENGTH = 2;
export const START_GROUP = 3;
export const END_GROUP = 4;
export const FIXED32 = 5;

export const WIRE_TYPE_NAMES = {
  [VARINT]: "varint",
  [FIXED64]: "64-bit",
  [LENGTH]: "length-delimited",
  [START_GROUP]: "group",
  [FIXED32]: "32-bit",
};
