import { DecodeError, wrongType } from "../wire/errors.js";
import type { Conversion } from "./schema.js";
import { checkTimestamp } from "./well-known.js";

// Whatever is not the conversion's own form passes through `toWire`, to meet the check of the field's type.

export const int64AsString: Conversion = {
  toWire(value: unknown): unknown {
    if (typeof value !== "string") return value;
    if (!/^-?\d{1,20}$/.test(value)) throw wrongType("a decimal 64-bit integer", value);
    return BigInt(value);
  },
  fromWire: (value: unknown): string => String(value),
};

export const int64AsNumber: Conversion = {
  toWire: (value: unknown): unknown => value,
  fromWire(value: unknown, offset: number): number {
    const number = Number(value);
    if (Number.isSafeInteger(number)) return number;
    throw new DecodeError("out-of-range", offset, `${value} is not a safe integer; read it as a bigint or a string`);
  },
};

interface TimestampParts {
  readonly seconds: bigint;
  readonly nanos: number;
}

export const timestampAsTruncatedDate: Conversion = {
  toWire: checkTimestamp,
  fromWire({ seconds, nanos }: TimestampParts, offset: number): Date {
    const date = new Date(Number(seconds) * 1000 + Math.floor(nanos / 1e6));
    if (nanos >= 0 && nanos < 1e9 && !Number.isNaN(date.getTime())) return date;
    throw new DecodeError("out-of-range", offset, `no Date has ${seconds} seconds and ${nanos} nanoseconds`);
  },
};

export const timestampAsDate: Conversion = {
  toWire: checkTimestamp,
  fromWire(timestamp: TimestampParts, offset: number): unknown {
    if (timestamp.nanos % 1e6 === 0) return timestampAsTruncatedDate.fromWire(timestamp, offset);
    throw new DecodeError("out-of-range", offset, 'a Date holds only milliseconds; "truncatedDate" drops the rest');
  },
};
