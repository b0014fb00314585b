// What the rules of the grammar share while one file is read.
import { Edition } from "../../descriptor/features.js";
import type { FieldProto } from "../../descriptor/protos.js";
import type { Constant, OptionStatement, Places } from "../parsed-file.js";
import type { Lexer } from "./lexer.js";
import type { Commented, SourceInfo } from "./source-info.js";

export class ParseState {
  readonly lexer: Lexer;
  readonly places = new Map<object, Places>();
  readonly options = new Map<object, OptionStatement[]>();
  readonly defaults = new Map<FieldProto, Constant>();
  edition: number = Edition.proto2;
  /** How many messages are open. */
  depth = 0;
  private readonly sourceInfo: SourceInfo | undefined;

  constructor(lexer: Lexer, sourceInfo: SourceInfo | undefined) {
    this.lexer = lexer;
    this.sourceInfo = sourceInfo;
  }

  get usesEditions(): boolean {
    return this.edition >= Edition["2023"];
  }

  place(element: object, at: number, name = at, number = at, type = at, otherType = at): void {
    this.places.set(element, { at, name, number, type, otherType });
  }

  addOption(element: object, option: OptionStatement): void {
    const earlier = this.options.get(element);
    if (earlier === undefined) this.options.set(element, [option]);
    else earlier.push(option);
  }

  /** Reads the `;` of a statement. If it declares `element`, that begins at `at`. */
  endStatement(element?: Commented, at?: number): void {
    this.lexer.expect(";");
    this.sourceInfo?.passed(element, at);
  }

  acceptEmptyStatement(): boolean {
    if (!this.lexer.accept(";")) return false;
    this.sourceInfo?.passedEmpty();
    return true;
  }

  openBlock(element?: object, at?: number): void {
    this.lexer.expect("{");
    this.sourceInfo?.passed(element, at);
  }

  /** Reads the `}` of the block, if that comes next. */
  closesBlock(element?: object): boolean {
    if (this.lexer.kind === "end") throw this.lexer.expected('"}"');
    if (!this.lexer.accept("}")) return false;
    this.sourceInfo?.closed(element);
    return true;
  }
}
