// From the text of one .proto file to its unlinked descriptor. The rules for declarations are under parse/.
import { Edition } from "../descriptor/features.js";
import { type FileProto, MAX_PACKAGE_LENGTH, MAX_PACKAGE_PARTS } from "../descriptor/protos.js";
import { Lexer } from "./parse/lexer.js";
import { acceptDefinition } from "./parse/messages.js";
import { parseOptionStatement } from "./parse/options.js";
import { parseService } from "./parse/services.js";
import { SourceInfo } from "./parse/source-info.js";
import { ParseState } from "./parse/state.js";
import type { ParsedFile, SourceFile } from "./parsed-file.js";

interface ParseOptions {
  /** Fills `sourceCodeInfo` for the declarations that have comments. */
  readonly comments?: boolean | undefined;
  /** The text has U+FFFD for bytes that were not valid, which only a comment can afford. */
  readonly isLossy?: boolean | undefined;
}

export function parseFile(source: SourceFile, { comments, isLossy = false }: ParseOptions = {}): ParsedFile {
  const { name, text } = source;
  const lexer = new Lexer(source, isLossy);
  const sourceInfo = comments ? new SourceInfo(text, lexer) : undefined;
  const state = new ParseState(lexer, sourceInfo);
  const imports = new Map<string, number>();
  const proto: FileProto = {
    name,
    dependency: [],
    messageType: [],
    enumType: [],
    service: [],
    extension: [],
    publicDependency: [],
    weakDependency: [],
    optionDependency: [],
  };
  state.place(proto, lexer.start);
  if (lexer.is("syntax") || lexer.is("edition")) parseSyntax(state, proto);
  while (lexer.kind !== "end") {
    if (state.acceptEmptyStatement() || acceptDefinition(state, proto, proto.messageType)) continue;
    if (lexer.is("import")) parseImport(state, proto, imports);
    else if (lexer.is("option")) parseOptionStatement(state, proto);
    else if (lexer.is("package")) parsePackage(state, proto);
    else if (lexer.is("service")) proto.service.push(parseService(state));
    else if (lexer.is("syntax") || lexer.is("edition"))
      throw lexer.error(`"${lexer.token}" must be the first statement`);
    else if (lexer.is("export") || lexer.is("local")) throw lexer.error(`"${lexer.token}" needs edition 2024 or later`);
    else throw lexer.expected("message, enum, service, extend, import, package or option");
  }
  if (sourceInfo !== undefined) proto.sourceCodeInfo = sourceInfo.encode(proto);
  return { name, text, proto, places: state.places, options: state.options, defaults: state.defaults, imports };
}

function parseSyntax(state: ParseState, proto: FileProto): void {
  const { lexer } = state;
  const { token: keyword, start: at } = lexer;
  lexer.next();
  lexer.expect("=");
  const valueAt = lexer.start;
  const value = lexer.string(`the ${keyword} in quotes`);
  const known = Object.entries(Edition).filter(([name]) => name.startsWith("proto") === (keyword === "syntax"));
  const edition = known.find(([name]) => name === value)?.[1];
  if (edition === undefined) {
    throw lexer.error(`the ${keyword} must be one of ${known.map(([name]) => `"${name}"`).join(", ")}`, valueAt);
  }
  state.edition = edition;
  if (state.usesEditions) Object.assign(proto, { syntax: "editions", edition });
  else if (edition === Edition.proto3) proto.syntax = value;
  state.endStatement("syntax", at);
}

function parsePackage(state: ParseState, proto: FileProto): void {
  const { lexer } = state;
  const at = lexer.start;
  if (proto.package !== undefined) throw lexer.error("a file can have only one package");
  lexer.expect("package");
  const nameAt = lexer.start;
  proto.package = lexer.dottedName("the package's name");
  if (proto.package.length > MAX_PACKAGE_LENGTH || proto.package.split(".").length > MAX_PACKAGE_PARTS) {
    throw lexer.error(
      `a package's name can have at most ${MAX_PACKAGE_LENGTH} characters and ${MAX_PACKAGE_PARTS} parts`,
      nameAt,
    );
  }
  state.place(proto, state.places.get(proto)?.at ?? at, nameAt);
  state.endStatement("package", at);
}

function parseImport(state: ParseState, proto: FileProto, imports: Map<string, number>): void {
  const { lexer, edition } = state;
  const at = lexer.start;
  lexer.expect("import");
  if (lexer.is("option") && edition < Edition["2024"]) throw lexer.error('"import option" needs edition 2024 or later');
  if (lexer.is("weak") && edition >= Edition["2024"]) {
    throw lexer.error('since edition 2024, "import option" replaces "import weak"');
  }
  const isOption = lexer.accept("option");
  if (!isOption) {
    if (proto.optionDependency.length > 0) throw lexer.error('"import option" must come after all other imports', at);
    if (lexer.accept("public")) proto.publicDependency.push(proto.dependency.length);
    else if (lexer.accept("weak")) proto.weakDependency.push(proto.dependency.length);
  }
  const name = lexer.string("a file's name in quotes");
  if (imports.has(name)) throw lexer.error(`${JSON.stringify(name)} is imported twice`, at);
  imports.set(name, at);
  (isOption ? proto.optionDependency : proto.dependency).push(name);
  state.endStatement();
}
