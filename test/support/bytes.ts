import { DecodeError, EncodeError, message, SchemaError } from "protolink";
import { describe, expect } from "vitest";

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex");
}

/** Spaces may set fields apart. The result owns its memory. */
export function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  const digits = hex.replaceAll(" ", "");
  if (!/^([\da-f]{2})*$/.test(digits)) throw new Error(`not hex: ${hex}`);
  return new Uint8Array(Buffer.from(digits, "hex"));
}

export function expectBytes(bytes: Uint8Array, hex: string): void {
  expect(toHex(bytes)).toBe(toHex(fromHex(hex)));
}

/** Declares a suite once for each engine, with a `message` that defines schemas on that engine. */
export function onBothEngines(title: string, suite: (define: typeof message) => void): void {
  for (const engine of ["auto", "interpreter"] as const) {
    describe(`${title} (${engine})`, () =>
      suite((name, shape, options) => message(name, shape, { ...options, engine })));
  }
}

/** Gives the error that an action throws, and fails unless there is one of this type. */
function catcherOf<E>(type: new (...args: never[]) => E): (action: () => unknown) => E {
  return (action) => {
    try {
      action();
    } catch (error) {
      if (error instanceof type) return error;
      throw error;
    }
    throw new Error(`expected a ${type.name}, but nothing was thrown`);
  };
}

export const encodeError = catcherOf(EncodeError);
export const decodeError = catcherOf(DecodeError);
export const schemaError = catcherOf(SchemaError);
