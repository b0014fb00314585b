import { SchemaError } from "../../schema/schema-error.js";
import { wrongType } from "../../wire/errors.js";
import type { Input } from "../../wire/input.js";
import type { Output } from "../../wire/output.js";
import { Layout } from "./layout.js";

export class EnumLayout extends Layout {
  readonly typeName: string;
  override readonly packable = true;
  readonly #constants = new Map<unknown, { readonly number: number }>();
  readonly #names = new Map<number, string>();

  constructor(typeName: string, constants: readonly string[] | Readonly<Record<string, number>>) {
    super();
    this.typeName = typeName;
    const entries = Array.isArray(constants)
      ? constants.map((name: string, ordinal) => [name, ordinal] as const)
      : Object.entries(constants as Record<string, number>);
    for (const [name, number] of entries) {
      if ((number | 0) !== number || this.#names.has(number) || this.#constants.has(name)) {
        throw new SchemaError(`${typeName}.${name}: a constant needs a name and an int32 of its own`);
      }
      this.#constants.set(name, { number });
      this.#names.set(number, name);
    }
  }

  /** One object for each constant, as in Java. */
  constant(name: unknown): { readonly number: number } {
    const constant = this.#constants.get(name);
    if (constant === undefined) throw wrongType(`a constant of ${this.typeName}`, name);
    return constant;
  }

  write(output: Output, fieldNumber: number, value: unknown): void {
    output.writeEnum(fieldNumber, this.constant(value).number);
  }

  read(input: Input): string | null {
    return this.#names.get(input.readEnum()) ?? null;
  }
}
