import type { Output } from "../wire/output.js";

/** What a schema has when its objects can be shared with fields of other schemas, as those of a Java class can. */
export interface Sharing {
  /** What the graph knows the message by, whichever schema writes it. */
  identityOf?(output: Output, message: unknown): object;
  /** What a reference gives for an object that another schema read. Undefined when it cannot be one of this schema. */
  adopt?(schema: unknown, message: unknown): unknown;
}
