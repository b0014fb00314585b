import { Edition } from "../../descriptor/features.js";
import { type FieldProto, Label, type MessageProto, Type } from "../../descriptor/protos.js";
import { mapEntryOf } from "./implied.js";
import { parseConstant, parseOption } from "./options.js";
import { MAX_INT32 } from "./ranges.js";
import type { ParseState } from "./state.js";
import { parseFieldType } from "./types.js";

/** Where a field is declared. */
export interface FieldScope {
  readonly fields: FieldProto[];
  /** Takes map entries and groups' messages. */
  readonly messages: MessageProto[];
  readonly oneofIndex?: number;
  readonly extendee?: { readonly name: string; readonly at: number };
}

/** Reads a field up to its `;`, or a group up to its `{`, and adds it to the scope. */
export function parseFieldHead(state: ParseState, scope: FieldScope): FieldProto {
  const { lexer } = state;
  const at = lexer.start;
  const label = parseLabel(state, scope);
  const field: FieldProto = { name: "", number: 0, label: label ?? Label.optional };
  if (label === Label.optional && state.edition === Edition.proto3) field.proto3Optional = true;
  if (scope.oneofIndex !== undefined) field.oneofIndex = scope.oneofIndex;
  if (scope.extendee !== undefined) field.extendee = scope.extendee.name;

  const typeAt = lexer.start;
  let mapMembers: FieldProto[] | undefined;
  if (!lexer.accept("map")) parseFieldType(state, field);
  else if (!lexer.is("<")) field.typeName = "map";
  else if (scope.oneofIndex !== undefined) throw lexer.error("a map cannot be in a oneof", at);
  else if (scope.extendee !== undefined) throw lexer.error("a map cannot be an extension", at);
  else if (label !== undefined) throw lexer.error("a map takes no label", at);
  else mapMembers = parseMapTypes(state, at);
  if (state.edition === Edition.proto2 && label === undefined && !mapMembers && scope.oneofIndex === undefined) {
    throw lexer.error('in proto2, a field needs "optional", "required" or "repeated"', at);
  }
  if (field.type === Type.group && state.edition !== Edition.proto2) {
    const instead = state.usesEditions ? "features.message_encoding = DELIMITED" : "a message";
    throw lexer.error(`only proto2 has groups; use ${instead}`, typeAt);
  }

  const nameAt = lexer.start;
  field.name = lexer.identifier("the field's name");
  lexer.expect("=");
  state.place(field, at, nameAt, lexer.start, typeAt, scope.extendee?.at);
  field.number = lexer.integer("a field number", 0, MAX_INT32);
  parseFieldOptions(state, field);
  if (mapMembers !== undefined) {
    const entry = mapEntryOf(state, field, mapMembers);
    scope.messages.push(entry);
    field.label = Label.repeated;
    field.typeName = entry.name;
  }
  scope.fields.push(field);
  return field;
}

function parseLabel({ lexer, edition, usesEditions }: ParseState, scope: FieldScope): number | undefined {
  const { token } = lexer;
  if (token !== "optional" && token !== "repeated" && token !== "required") return undefined;
  if (scope.oneofIndex !== undefined) throw lexer.error("a field in a oneof takes no label");
  if (usesEditions && token !== "repeated") {
    const presence = token === "optional" ? "EXPLICIT, which is the default" : "LEGACY_REQUIRED";
    throw lexer.error(`editions have no label "${token}"; use features.field_presence = ${presence}`);
  }
  if (edition === Edition.proto3 && token === "required") throw lexer.error("proto3 has no required fields");
  lexer.next();
  return Label[token];
}

/** `<key, value>` */
function parseMapTypes(state: ParseState, at: number): FieldProto[] {
  const { lexer } = state;
  const member = (opener: string, name: string, number: number): FieldProto => {
    lexer.expect(opener);
    if (lexer.is("group")) throw lexer.error("a map cannot hold a group");
    const field = { name, number, label: Label.optional };
    state.place(field, at, at, at, lexer.start);
    parseFieldType(state, field);
    return field;
  };
  const members = [member("<", "key", 1), member(",", "value", 2)];
  lexer.expect(">");
  return members;
}

/** `default` and `json_name` are written as options, but are parts of the field itself. */
function parseFieldOptions(state: ParseState, field: FieldProto): void {
  const { lexer, defaults } = state;
  if (!lexer.accept("[")) return;
  do {
    if ((lexer.is("default") && defaults.has(field)) || (lexer.is("json_name") && field.jsonName !== undefined)) {
      throw lexer.error(`${lexer.token} is already set`);
    }
    if (lexer.accept("default")) {
      lexer.expect("=");
      defaults.set(field, parseConstant(lexer));
    } else if (lexer.accept("json_name")) {
      lexer.expect("=");
      field.jsonName = lexer.string("a name in quotes");
    } else {
      state.addOption(field, parseOption(lexer));
    }
  } while (lexer.accept(","));
  lexer.expect("]");
}
