import type { AnyMessage, Field } from "../schema/schema.js";
import type { Input } from "../wire/input.js";
import type { Output } from "../wire/output.js";

export type NewMessage = () => AnyMessage;
export type WriteTo = (output: Output, message: unknown) => void;
export type MergeFrom = (input: Input, message: AnyMessage) => void;

export interface Model {
  readonly typeName: string;
  readonly fields: readonly Field[];
}

/** Makes a schema's functions from its fields. */
export interface Engine {
  newMessage(model: Model): NewMessage;
  writeTo(model: Model): WriteTo;
  mergeFrom(model: Model): MergeFrom;
}
