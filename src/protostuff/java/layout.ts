import { DecodeError } from "../../wire/errors.js";
import type { Input } from "../../wire/input.js";
import type { Output } from "../../wire/output.js";

/** How the values of one Java type lie in a field. Null is never written, and so never reaches `write`. */
export abstract class Layout {
  /** The binary name, with `[]` for each dimension of an array. */
  abstract readonly typeName: string;
  /** Whether a run of these values may come packed. */
  readonly packable: boolean = false;
  /** What a primitive holds until it is set. Undefined for a type that can be null. */
  readonly zero: unknown = undefined;

  abstract write(output: Output, fieldNumber: number, value: unknown): void;
  abstract read(input: Input): unknown;

  /** The layout itself, unless this one only stands for it. */
  get canonical(): Layout {
    return this;
  }

  /** Whether a value that was read or written as `other` is also one of this type, and so can be shared with it. */
  holds(other: Layout): boolean {
    return other === this;
  }

  /** Appends the current field's value, or its packed run. */
  readInto(input: Input, list: unknown[]): void {
    if (this.packable) input.readRepeated(list, () => this.read(input));
    else list.push(this.read(input));
  }
}

export function unexpectedField(input: Input, found: number, expected: string): DecodeError {
  const what = found === 0 ? "the end of the message" : `field ${found}`;
  return new DecodeError("wrong-type", input.pos, `expected ${expected}, found ${what}`);
}

/** Moves to a field that the layout fixes, such as an array's length. */
export function expectField(input: Input, fieldNumber: number, meaning: string): Input {
  const found = input.readFieldNumber();
  if (found !== fieldNumber) throw unexpectedField(input, found, `${meaning} in field ${fieldNumber}`);
  return input;
}

/** Calls `readOne` at each field that is left in the message, all of which must have this number. */
export function readEach(input: Input, fieldNumber: number, meaning: string, readOne: () => void): void {
  for (let found = input.readFieldNumber(); found !== 0; found = input.readFieldNumber()) {
    if (found !== fieldNumber) throw unexpectedField(input, found, `${meaning} in field ${fieldNumber}`);
    readOne();
  }
}
