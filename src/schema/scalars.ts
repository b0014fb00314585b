import * as check from "../wire/check.js";
import type { NumberArrayType } from "../wire/lists.js";
import { NO_BYTES } from "../wire/lists.js";
import { FIXED32, FIXED64, LENGTH, VARINT } from "../wire/wire-type.js";

export type ScalarType = keyof typeof SCALARS;
export type MapKeyType = Exclude<ScalarType, "float" | "double" | "bytes">;
export type ScalarValue = number | bigint | boolean | string | Uint8Array;

export interface Scalar {
  /** Its number in `FieldDescriptorProto.Type`. */
  readonly descriptorType: number;
  readonly wireType: number;
  /** The most bytes that a value takes; 0 when there is no bound. */
  readonly maxBytes: number;
  readonly zero: ScalarValue;
  /** Returns the value as `decode` would give it, or throws an EncodeError. */
  readonly check: (value: unknown) => ScalarValue;
  readonly typedArray: NumberArrayType | undefined;
}

function scalar(
  descriptorType: number,
  wireType: number,
  maxBytes: number,
  zero: ScalarValue,
  check: Scalar["check"],
  typedArray?: NumberArrayType,
): Scalar {
  return { descriptorType, wireType, maxBytes, zero, check, typedArray };
}

export const SCALARS = {
  double: scalar(1, FIXED64, 8, 0, check.checkDouble, Float64Array),
  float: scalar(2, FIXED32, 4, 0, check.checkFloat, Float32Array),
  int64: scalar(3, VARINT, 10, 0n, check.checkInt64, BigInt64Array),
  uint64: scalar(4, VARINT, 10, 0n, check.checkUint64, BigUint64Array),
  int32: scalar(5, VARINT, 10, 0, check.checkInt32, Int32Array),
  fixed64: scalar(6, FIXED64, 8, 0n, check.checkUint64, BigUint64Array),
  fixed32: scalar(7, FIXED32, 4, 0, check.checkUint32, Uint32Array),
  bool: scalar(8, VARINT, 1, false, check.checkBool),
  string: scalar(9, LENGTH, 0, "", check.checkString),
  bytes: scalar(12, LENGTH, 0, NO_BYTES, check.checkBytes),
  uint32: scalar(13, VARINT, 5, 0, check.checkUint32, Uint32Array),
  sfixed32: scalar(15, FIXED32, 4, 0, check.checkInt32, Int32Array),
  sfixed64: scalar(16, FIXED64, 8, 0n, check.checkInt64, BigInt64Array),
  sint32: scalar(17, VARINT, 5, 0, check.checkInt32, Int32Array),
  sint64: scalar(18, VARINT, 10, 0n, check.checkInt64, BigInt64Array),
};

export function isScalarType(type: unknown): type is ScalarType {
  return typeof type === "string" && Object.hasOwn(SCALARS, type);
}

export function isMapKeyType(type: unknown): type is MapKeyType {
  return isScalarType(type) && type !== "float" && type !== "double" && type !== "bytes";
}

export function is64Bit(type: string): boolean {
  return isScalarType(type) && typeof SCALARS[type].zero === "bigint";
}

/** The facts of a scalar type, or of int32 for an enum. */
export function scalarOf(type: ScalarType | "enum"): Scalar {
  return SCALARS[type === "enum" ? "int32" : type];
}

export function isPackable(type: ScalarType | "enum" | "message"): boolean {
  return type !== "message" && scalarOf(type).wireType !== LENGTH;
}

/** The wire layer names its routines `put`, `take`, `write` and `read`, followed by this. */
export function routineSuffix(type: ScalarType | "enum"): Capitalize<ScalarType> {
  return (type === "enum" ? "Int32" : type[0].toUpperCase() + type.slice(1)) as Capitalize<ScalarType>;
}
