// Messages, and whatever can hold one: through groups, that includes oneofs and `extend`.
import { Edition } from "../../descriptor/features.js";
import { type FileProto, type MessageProto, Type, Visibility } from "../../descriptor/protos.js";
import type { Places } from "../parsed-file.js";
import { parseEnum } from "./enums.js";
import { type FieldScope, parseFieldHead } from "./fields.js";
import { addSyntheticOneofs, newMessage } from "./implied.js";
import { isStandardOption, parseOptionStatement } from "./options.js";
import { closeOpenRanges, parseExtensionRanges, parseReserved } from "./ranges.js";
import type { ParseState } from "./state.js";
import { parseMessageType } from "./types.js";

/** Reads a message, an enum or an `extend`, if one comes next. `messages` is the owner's list of them. */
export function acceptDefinition(
  state: ParseState,
  owner: FileProto | MessageProto,
  messages: MessageProto[],
): boolean {
  const { lexer } = state;
  const { token, start: at } = lexer;
  if ((token === "export" || token === "local") && state.edition >= Edition["2024"]) {
    lexer.next();
    if (lexer.is("message")) messages.push(Object.assign(parseMessage(state, at), { visibility: Visibility[token] }));
    else if (lexer.is("enum"))
      owner.enumType.push(Object.assign(parseEnum(state, at), { visibility: Visibility[token] }));
    else throw lexer.expected(`"message" or "enum" after "${token}"`);
  } else if (token === "message") {
    messages.push(parseMessage(state, at));
  } else if (token === "enum") {
    owner.enumType.push(parseEnum(state, at));
  } else if (token === "extend") {
    parseExtend(state, { fields: owner.extension, messages });
  } else {
    return false;
  }
  return true;
}

function parseMessage(state: ParseState, at: number): MessageProto {
  const { lexer } = state;
  lexer.expect("message");
  const nameAt = lexer.start;
  return parseBody(state, lexer.identifier("the message's name"), at, nameAt);
}

function parseBody(state: ParseState, name: string, at: number, nameAt: number): MessageProto {
  const { lexer } = state;
  const message = newMessage(state, name, at, nameAt);
  const scope = { fields: message.field, messages: message.nestedType };
  state.depth++;
  state.openBlock(message, at);
  while (!state.closesBlock(message)) {
    if (state.acceptEmptyStatement() || acceptDefinition(state, message, message.nestedType)) continue;
    if (lexer.is("option")) parseMessageOption(state, message);
    else if (lexer.is("oneof")) parseOneof(state, message);
    else if (lexer.is("reserved")) parseReserved(state, message);
    else if (lexer.is("extensions")) parseExtensionRanges(state, message);
    else parseField(state, scope);
  }
  state.depth--;
  closeOpenRanges(state, message);
  addSyntheticOneofs(state, message);
  return message;
}

function parseMessageOption(state: ParseState, message: MessageProto): void {
  const option = parseOptionStatement(state, message);
  if (isStandardOption(option, "map_entry")) {
    throw state.lexer.error("map_entry cannot be set by hand; write map<Key, Value>", option.at);
  }
}

function parseField(state: ParseState, scope: FieldScope): void {
  const at = state.lexer.start;
  const field = parseFieldHead(state, scope);
  if (field.type !== Type.group) {
    state.endStatement(field, at);
    return;
  }
  const nameAt = (state.places.get(field) as Places).name;
  if (!/^[A-Z]/.test(field.name)) throw state.lexer.error("a group's name must begin with a capital letter", nameAt);
  scope.messages.push(parseBody(state, field.name, at, nameAt));
  field.typeName = field.name;
  field.name = field.name.toLowerCase();
}

/** Like `extend`, a oneof can neither be empty nor hold an empty statement. */
function parseOneof(state: ParseState, message: MessageProto): void {
  const { lexer } = state;
  const at = lexer.start;
  lexer.expect("oneof");
  const nameAt = lexer.start;
  const oneof = { name: lexer.identifier("the oneof's name") };
  const scope = { fields: message.field, messages: message.nestedType, oneofIndex: message.oneofDecl.push(oneof) - 1 };
  state.place(oneof, at, nameAt);
  state.openBlock(oneof, at);
  do {
    if (lexer.is("option")) parseOptionStatement(state, oneof);
    else parseField(state, scope);
  } while (!state.closesBlock(oneof));
}

function parseExtend(state: ParseState, outer: FieldScope): void {
  const { lexer } = state;
  lexer.expect("extend");
  const scope = { ...outer, extendee: { at: lexer.start, name: parseMessageType(state) } };
  state.openBlock();
  do parseField(state, scope);
  while (!state.closesBlock());
}
