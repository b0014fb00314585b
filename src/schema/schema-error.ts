export interface SourcePlace {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}

/** A schema that is not valid, or a name that a registry lacks. */
export class SchemaError extends Error {
  override name = "SchemaError";
  /** The .proto file at fault, when there is one. */
  readonly file: string | undefined;
  /** Counted from 1; undefined when the schema did not come from text. */
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(reason: string, { file, line, column }: SourcePlace = {}, options?: ErrorOptions) {
    const place = [file, line, column].filter((part) => part !== undefined).join(":");
    super(place === "" ? reason : `${place}: ${reason}`, options);
    this.file = file;
    this.line = line;
    this.column = column;
  }
}
