// Types, as fields, methods and `extend` name them.
import { Edition } from "../../descriptor/features.js";
import { type FieldProto, Type } from "../../descriptor/protos.js";
import { SCALARS } from "../../schema/scalars.js";
import type { ParseState } from "./state.js";

const KEYWORDS = new Map<string, number>([
  ...Object.entries(SCALARS).map(([name, { descriptorType }]) => [name, descriptorType] as const),
  ["group", Type.group],
]);

/** The unstable edition spells the integer types differently: there, `int32` is what was `sfixed32`. */
const UNSTABLE_STEMS: Readonly<Record<string, string>> = {
  int: "varint",
  uint: "uvarint",
  sint: "zigzag",
  sfixed: "int",
  fixed: "uint",
};

function unstableSpelling(keyword: string): string {
  return keyword.replace(/^\D+(?=\d)/, (stem) => UNSTABLE_STEMS[stem]);
}

const UNSTABLE_KEYWORDS = new Map([...KEYWORDS].map(([keyword, type]) => [unstableSpelling(keyword), type]));

/** The type that the current token stands for, if it is a keyword. */
function keywordType({ lexer, edition }: ParseState): number | undefined {
  const { token } = lexer;
  if (edition !== Edition.UNSTABLE) return KEYWORDS.get(token);
  if (KEYWORDS.has(token) && !UNSTABLE_KEYWORDS.has(token)) {
    throw lexer.error(`in this edition, ${token} is written ${unstableSpelling(token)}`);
  }
  return UNSTABLE_KEYWORDS.get(token);
}

/** Sets `type` for a keyword, and `typeName` for anything else. */
export function parseFieldType(state: ParseState, field: FieldProto): void {
  const type = keywordType(state);
  if (type === undefined) {
    field.typeName = state.lexer.reference("a type");
  } else {
    field.type = type;
    state.lexer.next();
  }
}

export function parseMessageType(state: ParseState): string {
  if (keywordType(state) !== undefined) throw state.lexer.expected("a message type");
  return state.lexer.reference("a message type");
}
