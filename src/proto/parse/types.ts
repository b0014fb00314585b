// Types, as fields, methods and `extend` name them.
import { type FieldProto, Type } from "../../descriptor/protos.js";
import { SCALARS } from "../../schema/scalars.js";
import type { Lexer } from "./lexer.js";

const TYPE_KEYWORDS = new Map<string, number>([
  ...Object.entries(SCALARS).map(([name, { descriptorType }]) => [name, descriptorType] as const),
  ["group", Type.group],
]);

/** Sets `type` for a keyword, and `typeName` for anything else. */
export function parseFieldType(lexer: Lexer, field: FieldProto): void {
  const type = TYPE_KEYWORDS.get(lexer.token);
  if (type === undefined) {
    field.typeName = lexer.reference("a type");
  } else {
    field.type = type;
    lexer.next();
  }
}

export function parseMessageType(lexer: Lexer): string {
  if (TYPE_KEYWORDS.has(lexer.token)) throw lexer.expected("a message type");
  return lexer.reference("a message type");
}
