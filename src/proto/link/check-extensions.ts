import { Edition } from "../../descriptor/features.js";
import { Label, type RangeProto, scalarTypeOf, Type } from "../../descriptor/protos.js";
import { isFullName } from "../../formats/text/names.js";
import { jsonNameOf } from "../../schema/names.js";
import { isScalarType } from "../../schema/scalars.js";
import { describe } from "../../wire/errors.js";
import { isLite } from "./check-lite.js";
import type { Element } from "./element.js";
import { Ranges } from "./ranges.js";
import type { ExtensionDeclaration } from "./settings.js";
import { TARGETS } from "./standard.js";

const Verification = { declaration: 0, unverified: 1 } as const;

/** What a message allows its extensions. */
interface Extendee {
  readonly ranges: Ranges;
  /** The ranges in which each extension needs a declaration. */
  readonly verified: Set<RangeProto>;
  readonly declarations: Map<number, ExtensionDeclaration>;
  /** The latest extension with each number. */
  readonly owners: Map<number, Element>;
}

export class ExtensionRules {
  private readonly extendees = new Map<Element, Extendee>();

  /** Checks a message's declarations on first use. */
  extendee(message: Element<"message">): Extendee {
    const known = this.extendees.get(message) ?? readExtendee(message);
    this.extendees.set(message, known);
    return known;
  }

  /** Also gives the extension its `json_name`. */
  check(field: Element<"field">, message: Element<"message">): void {
    const { proto, file } = field;
    const { number } = proto;
    const { ranges, verified, declarations, owners } = this.extendee(message);
    checkShape(field, message);
    const range = ranges.find(number);
    if (range === undefined) throw field.error("number", `${message.fullName} has no extension range with ${number}`);
    // protoc only warns when the other extension is in another file.
    const earlier = owners.get(number);
    if (earlier?.file === file) throw field.error("number", `number ${number} is already used by ${earlier.fullName}`);
    owners.set(number, field);
    if (verified.has(range)) checkDeclared(field, message, declarations.get(number));
    const jsonName = jsonNameOf(field.name);
    proto.jsonName ??= jsonName;
    if (proto.jsonName !== jsonName) throw field.error("name", "an extension cannot have a json_name");
  }
}

function checkShape(field: Element<"field">, message: Element<"message">): void {
  const { proto, file } = field;
  if (proto.label === Label.required) throw field.error("type", "an extension cannot be required");
  if (
    file.edition === Edition.proto3 &&
    !Object.values(TARGETS).some(({ typeName }) => typeName === message.fullName)
  ) {
    throw field.error("otherType", "proto3 can extend only the options of descriptor.proto");
  }
  if (message.settings.messageSetWireFormat && (proto.label !== Label.optional || proto.type !== Type.message)) {
    throw field.error("type", "an extension of a message set must be an optional message");
  }
  if (isLite(file) && !isLite(message.file)) {
    throw field.error("otherType", `a file for LITE_RUNTIME cannot extend ${message.fullName}, which is not lite`);
  }
}

function checkDeclared(field: Element<"field">, message: Element, declared: ExtensionDeclaration | undefined): void {
  const { number, type, typeName, label } = field.proto;
  const error = (fault: string) => field.error("number", `${message.fullName} ${fault}`);
  if (declared === undefined) throw error(`needs a declaration for extension ${number}`);
  if (declared.reserved) throw error(`has reserved extension ${number}`);
  if (declared.fullName !== `.${field.fullName}`) throw error(`declares extension ${number} as ${declared.fullName}`);
  const actual = typeName ?? scalarTypeOf(type);
  if (declared.type !== actual && `.${declared.type}` !== actual) {
    throw error(`declares extension ${number} with the type ${declared.type}`);
  }
  if ((declared.repeated ?? false) !== (label === Label.repeated)) {
    throw error(`declares extension ${number} as ${declared.repeated ? "repeated" : "optional"}`);
  }
}

function readExtendee(message: Element<"message">): Extendee {
  const { file, proto } = message;
  const verified = new Set<RangeProto>();
  const declarations = new Map<number, ExtensionDeclaration>();
  const names = new Set<string>();
  for (const range of proto.extensionRange) {
    if (range.options === undefined) continue;
    const { declaration = [], verification } = file.standard.read("range", range.options);
    const error = (reason: string) => file.error(range, "number", reason);
    if (declaration.length > 0 && verification === Verification.unverified) {
      throw error("a range with declarations cannot be UNVERIFIED");
    }
    if (declaration.length > 0 || verification === Verification.declaration) verified.add(range);
    for (const declared of declaration) {
      const { number = 0, fullName } = declared;
      if (number < range.start || number >= range.end) {
        throw error(`the declared number ${number} is outside the range`);
      }
      if (declarations.has(number)) throw error(`number ${number} is declared twice`);
      if (fullName !== undefined && names.has(fullName)) throw error(`${describe(fullName)} is declared twice`);
      const fault = declarationFault(declared);
      if (fault !== undefined) throw error(`the declaration of number ${number} ${fault}`);
      declarations.set(number, declared);
      if (fullName !== undefined) names.add(fullName);
    }
  }
  return { ranges: new Ranges(message, proto.extensionRange), verified, declarations, owners: new Map() };
}

function declarationFault({ fullName, type, reserved }: ExtensionDeclaration): string | undefined {
  if (fullName === undefined || type === undefined) {
    return reserved && fullName === type ? undefined : "needs both full_name and type";
  }
  const isQualified = (name: string) => name[0] === "." && isFullName(name.slice(1));
  if (!isQualified(fullName)) return "needs a full_name that begins with a dot";
  return isScalarType(type) || isQualified(type)
    ? undefined
    : "needs a scalar type, or a full name that begins with a dot";
}
