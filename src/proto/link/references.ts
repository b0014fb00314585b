// From type names as they were written to the types that they mean.
import { SymbolVisibility } from "../../descriptor/features.js";
import { Type, Visibility } from "../../descriptor/protos.js";
import type { Places } from "../parsed-file.js";
import type { Element, LinkedFile } from "./element.js";
import { isType, type Resolver } from "./resolver.js";
import type { Symbols } from "./symbols.js";

export function resolveReferences(file: LinkedFile, resolver: Resolver): void {
  for (const element of file.elements) {
    if (element.is("field")) {
      resolveField(element, resolver);
    } else if (element.is("method")) {
      const { proto } = element;
      proto.inputType = `.${messageNamed(proto.inputType, element, "type", resolver).fullName}`;
      proto.outputType = `.${messageNamed(proto.outputType, element, "otherType", resolver).fullName}`;
    }
  }
}

/** For a complete file, whose names are full already. */
export function attachReferences(file: LinkedFile, symbols: Symbols): void {
  for (const element of file.elements) {
    if (!element.is("field")) continue;
    const { typeName, extendee } = element.proto;
    if (typeName !== undefined) element.type = symbols.find(typeName) as Element["type"];
    if (extendee !== undefined) element.extendee = symbols.find(extendee) as Element["extendee"];
  }
}

function resolveField(field: Element<"field">, resolver: Resolver): void {
  const { proto } = field;
  if (proto.extendee !== undefined) {
    field.extendee = messageNamed(proto.extendee, field, "otherType", resolver);
    proto.extendee = `.${field.extendee.fullName}`;
  }
  const name = proto.typeName;
  if (name === undefined) return;
  const type = resolver.find(name, field, true);
  if (type === undefined) throw field.error("type", resolver.explain(name, field, isType));
  if (!isType(type)) throw field.error("type", `${type.fullName} is not a message or an enum`);
  checkExported(type, field, "type");
  field.type = type;
  proto.type ??= type.kind === "enum" ? Type.enum : Type.message;
  proto.typeName = `.${type.fullName}`;
}

function messageNamed(name: string, user: Element, part: keyof Places, resolver: Resolver): Element<"message"> {
  const found = resolver.find(name, user);
  if (found === undefined)
    throw user.error(
      part,
      resolver.explain(name, user, ({ kind }) => kind === "message"),
    );
  if (!found.is("message")) throw user.error(part, `${found.fullName} is not a message`);
  checkExported(found, user, part);
  return found;
}

function checkExported(type: Element<"message" | "enum">, user: Element, part: keyof Places): void {
  const { file, proto, parent } = type;
  if (file === user.file || proto.visibility === Visibility.export) return;
  const byDefault = file.root.features.defaultSymbolVisibility;
  const isExportedByDefault =
    byDefault === SymbolVisibility.exportAll || (byDefault === SymbolVisibility.exportTopLevel && parent === file.root);
  if (isExportedByDefault && proto.visibility !== Visibility.local) return;
  throw user.error(part, `${type.fullName} is local to ${file.proto.name}; mark it "export" to use it elsewhere`);
}
