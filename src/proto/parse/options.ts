// Options and their values, as written. The linker gives them their meaning.
import { floatOf, integerOf } from "../../formats/text/numbers.js";
import type { Constant, OptionNamePart, OptionStatement } from "../parsed-file.js";
import type { Lexer } from "./lexer.js";
import type { ParseState } from "./state.js";

/** `option name = value;` */
export function parseOptionStatement(state: ParseState, element: object): OptionStatement {
  state.lexer.expect("option");
  const option = parseOption(state.lexer);
  state.addOption(element, option);
  state.endStatement();
  return option;
}

/** `[name = value, ...]`, if that comes next. */
export function parseOptionList(state: ParseState, element: object): void {
  const { lexer } = state;
  if (!lexer.accept("[")) return;
  do state.addOption(element, parseOption(lexer));
  while (lexer.accept(","));
  lexer.expect("]");
}

/** `name = value` */
export function parseOption(lexer: Lexer): OptionStatement {
  const at = lexer.start;
  const name: OptionNamePart[] = [];
  do {
    const isExtension = lexer.accept("(");
    name.push({
      name: isExtension ? lexer.reference("an extension's name") : lexer.identifier("an option's name"),
      isExtension,
    });
    if (isExtension) lexer.expect(")");
  } while (lexer.accept("."));
  lexer.expect("=");
  return { name, value: parseConstant(lexer), at };
}

/** Whether the option is the standard one of this name, or sets a part of it. */
export function isStandardOption({ name: [first] }: OptionStatement, name: string): boolean {
  return first.name === name && !first.isExtension;
}

export function parseConstant(lexer: Lexer): Constant {
  const at = lexer.start;
  if (lexer.kind === "string") return { at, kind: "string", bytes: lexer.stringBytes("a value") };
  const negative = lexer.accept("-");
  if (lexer.is("{")) return skipMessageLiteral(lexer);
  if (lexer.kind === "number") return parseNumber(lexer, at, negative);
  if (negative && !lexer.is("inf") && !lexer.is("nan")) throw lexer.expected("a number, inf or nan");
  return { at, kind: "identifier", negative, name: lexer.identifier("a value") };
}

/** A decimal integer beyond 64 bits is a float. */
function parseNumber(lexer: Lexer, at: number, negative: boolean): Constant {
  const { number } = lexer;
  lexer.next();
  const magnitude = integerOf(number);
  if (magnitude !== undefined) return { at, kind: "integer", negative, magnitude };
  const value = floatOf(number);
  if (value === undefined) throw lexer.error("this integer does not fit 64 bits", at);
  return { at, kind: "float", value: negative ? -value : value };
}

function skipMessageLiteral(lexer: Lexer): Constant {
  const at = lexer.start;
  let depth = 0;
  do {
    if (lexer.kind === "end") throw lexer.error('this "{" is never closed', at);
    if (lexer.is("{")) depth++;
    else if (lexer.is("}")) depth--;
    lexer.next();
  } while (depth > 0);
  return { at, kind: "message", start: at + 1, end: lexer.previousEnd - 1 };
}
