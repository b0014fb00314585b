// `reserved` and `extensions`.
import type { EnumProto, MessageProto, RangeProto } from "../../descriptor/protos.js";
import { MAX_FIELD_NUMBER } from "../../wire/wire-type.js";
import { isStandardOption, parseOptionList } from "./options.js";
import type { ParseState } from "./state.js";

export const MIN_INT32 = -0x80000000;
export const MAX_INT32 = 0x7fffffff;

/** The end of a message's range `to max`, until the message's options are known. */
const OPEN_END = -1;

/** A message's range leaves its end out, so its last number must be below the greatest int32. */
function parseFieldRange(state: ParseState): RangeProto {
  const { lexer } = state;
  const at = lexer.start;
  const number = () => lexer.integer("a field number", 0, MAX_INT32 - 1);
  const start = number();
  const range = { start, end: start + 1 };
  if (lexer.accept("to")) range.end = lexer.accept("max") ? OPEN_END : number() + 1;
  state.place(range, at);
  return range;
}

/** An enum's range includes its end. */
function parseEnumRange(state: ParseState): RangeProto {
  const { lexer } = state;
  const at = lexer.start;
  const number = () => lexer.integer("an enum number", MIN_INT32, MAX_INT32);
  const start = number();
  const range = { start, end: start };
  if (lexer.accept("to")) range.end = lexer.accept("max") ? MAX_INT32 : number();
  state.place(range, at);
  return range;
}

export function parseReserved(state: ParseState, owner: MessageProto | EnumProto): void {
  const { lexer, usesEditions } = state;
  lexer.expect("reserved");
  const { kind } = lexer;
  if (kind === "string" && usesEditions) throw lexer.error("in editions, a reserved name has no quotes");
  if (kind === "identifier" && !usesEditions) throw lexer.error("in proto2 and proto3, a reserved name needs quotes");
  do {
    if (kind === "string") owner.reservedName.push(lexer.string("a name in quotes"));
    else if (kind === "identifier") owner.reservedName.push(lexer.identifier("a name"));
    else owner.reservedRange.push("value" in owner ? parseEnumRange(state) : parseFieldRange(state));
  } while (lexer.accept(","));
  state.endStatement();
}

export function parseExtensionRanges(state: ParseState, message: MessageProto): void {
  state.lexer.expect("extensions");
  const ranges: RangeProto[] = [];
  do ranges.push(parseFieldRange(state));
  while (state.lexer.accept(","));
  parseOptionList(state, ranges[0]);
  const options = state.options.get(ranges[0]);
  for (const range of ranges) {
    message.extensionRange.push(range);
    if (options !== undefined) state.options.set(range, options);
  }
  state.endStatement();
}

/** Gives `max` its value, which is greater in a MessageSet. */
export function closeOpenRanges(state: ParseState, message: MessageProto): void {
  const isMessageSet = state.options
    .get(message)
    ?.some(
      (option) =>
        isStandardOption(option, "message_set_wire_format") &&
        option.value.kind === "identifier" &&
        option.value.name === "true",
    );
  for (const range of [...message.extensionRange, ...message.reservedRange]) {
    if (range.end === OPEN_END) range.end = isMessageSet ? MAX_INT32 : MAX_FIELD_NUMBER + 1;
  }
}
