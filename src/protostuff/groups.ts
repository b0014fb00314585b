// The framing of the protostuff format: each nested message is a group.
import { DecodeError } from "../wire/errors.js";
import type { Input, InputFraming } from "../wire/input.js";
import type { Output, OutputFraming } from "../wire/output.js";
import { END_GROUP, LENGTH, START_GROUP } from "../wire/wire-type.js";
import { readJavaText } from "./surrogates.js";

export function openGroup(output: Output, tag: number): number {
  output.pos = output.putTag((tag & ~7) | START_GROUP);
  return 0;
}

export function closeGroup(output: Output, tag: number): void {
  output.pos = output.putTag((tag & ~7) | END_GROUP);
}

/** A length prefix is claimed too, to be refused: protobuf's nested messages would otherwise vanish as unknown fields. */
export function holdsGroup(tag: number): boolean {
  return (tag & 7) === START_GROUP || (tag & 7) === LENGTH;
}

export function refuseLength(input: Input): never {
  throw new DecodeError("wrong-type", input.pos, "expected a group, found a length prefix (the input may be protobuf)");
}

export const groupWriter: OutputFraming = { open: openGroup, close: closeGroup };

export const groupReader: InputFraming = {
  holdsMessage: holdsGroup,
  open: (input, tag, _schema, message) => ((tag & 7) === LENGTH ? refuseLength(input) : message),
  text: readJavaText,
};
