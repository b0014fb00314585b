import type { EnumProto, EnumValueProto } from "../../descriptor/protos.js";
import { parseOptionList, parseOptionStatement } from "./options.js";
import { MAX_INT32, MIN_INT32, parseReserved } from "./ranges.js";
import type { ParseState } from "./state.js";

/** `at` is where the declaration begins, which is before its visibility. */
export function parseEnum(state: ParseState, at: number): EnumProto {
  const { lexer } = state;
  lexer.expect("enum");
  const nameAt = lexer.start;
  const proto: EnumProto = {
    name: lexer.identifier("the enum's name"),
    value: [],
    reservedRange: [],
    reservedName: [],
  };
  state.place(proto, at, nameAt);
  state.openBlock(proto, at);
  while (!state.closesBlock(proto)) {
    if (lexer.is("option")) parseOptionStatement(state, proto);
    else if (lexer.is("reserved")) parseReserved(state, proto);
    else if (!state.acceptEmptyStatement()) proto.value.push(parseValue(state));
  }
  return proto;
}

function parseValue(state: ParseState): EnumValueProto {
  const { lexer } = state;
  const at = lexer.start;
  const name = lexer.identifier("an enum value's name");
  lexer.expect("=");
  const numberAt = lexer.start;
  const value = { name, number: lexer.integer("an enum number", MIN_INT32, MAX_INT32) };
  state.place(value, at, at, numberAt);
  parseOptionList(state, value);
  state.endStatement(value, at);
  return value;
}
