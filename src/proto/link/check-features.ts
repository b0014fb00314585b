// The rules that editions bring.
import { EnumOpenness, FieldPresence, RepeatedEncoding, SymbolVisibility } from "../../descriptor/features.js";
import { Label, Visibility } from "../../descriptor/protos.js";
import { protoNameOf } from "../../schema/names.js";
import { SCALARS } from "../../schema/scalars.js";
import { MAX_FIELD_NUMBER } from "../../wire/wire-type.js";
import { canBePacked } from "./check-field.js";
import { checkLimits } from "./check-limits.js";
import { checkStyle } from "./check-style.js";
import type { Element } from "./element.js";

/** For an element of a file that has an edition. */
export function checkFeatures(element: Element): void {
  for (const [key, value] of Object.entries(element.settings.features ?? {})) {
    if (value === 0)
      throw element.optionError(
        ["features", protoNameOf(key)],
        `features.${protoNameOf(key)} cannot be set to its unknown value`,
      );
  }
  checkStyle(element);
  checkLimits(element);
  if (element.is("field")) checkFieldFeatures(element);
  else if (element.is("file")) checkFileFeatures(element);
  else if (element.is("message") || element.is("enum")) checkStrictVisibility(element);
}

function checkFileFeatures(file: Element): void {
  if (file.features.fieldPresence === FieldPresence.legacyRequired) {
    throw file.optionError(
      ["features", "field_presence"],
      "LEGACY_REQUIRED can be set on a field, but not on a whole file",
    );
  }
  if (file.settings.javaStringCheckUtf8 !== undefined) {
    throw file.optionError(
      ["java_string_check_utf8"],
      "editions have no option java_string_check_utf8; use features.(pb.java).utf8_validation",
    );
  }
}

function checkFieldFeatures(field: Element<"field">): void {
  const { proto, features, type, extendee } = field;
  const isRepeated = proto.label === Label.repeated;
  const isImplicit = features.fieldPresence === FieldPresence.implicit;
  const lacksPresence = isImplicit && !isRepeated && extendee === undefined && proto.oneofIndex === undefined;
  if (lacksPresence && proto.defaultValue) {
    throw field.error("name", "a field with implicit presence cannot have a default");
  }
  if (lacksPresence && type?.kind === "enum" && type.features.enumType === EnumOpenness.closed) {
    throw field.error("name", `a field with implicit presence cannot use the closed enum ${type.fullName}`);
  }
  // An entry's fields have copies of their map's features, which are checked there.
  if (field.settings.features === undefined || field.scope?.settings.mapEntry) return;
  const fault = ownFeaturesFault(field);
  if (fault !== undefined) throw field.error("name", fault);
}

function ownFeaturesFault({ proto, settings, type, extendee }: Element<"field">): string | undefined {
  const { fieldPresence, repeatedFieldEncoding, utf8Validation, messageEncoding } = settings.features ?? {};
  const isRepeated = proto.label === Label.repeated;
  const entry = type?.kind === "message" && type.settings.mapEntry ? type.proto.field : undefined;
  if (fieldPresence !== undefined) {
    if (proto.oneofIndex !== undefined) return "a member of a oneof cannot set field_presence";
    if (isRepeated) return "a repeated field or a map cannot set field_presence";
    if (extendee !== undefined) return "an extension cannot set field_presence";
    if (type?.kind === "message" && fieldPresence === FieldPresence.implicit) {
      return "a message field cannot have implicit presence";
    }
  }
  if (repeatedFieldEncoding !== undefined && !isRepeated) {
    return "only a repeated field can set repeated_field_encoding";
  }
  if (repeatedFieldEncoding === RepeatedEncoding.packed && !canBePacked(proto)) {
    return "only repeated numbers, bools and enums can be PACKED";
  }
  if (utf8Validation !== undefined && !(entry ?? [proto]).some((part) => part.type === SCALARS.string.descriptorType)) {
    return "only a field that holds strings can set utf8_validation";
  }
  if (messageEncoding !== undefined && (type?.kind !== "message" || entry)) {
    return "only a message field can set message_encoding";
  }
  return undefined;
}

function checkStrictVisibility(type: Element<"message" | "enum">): void {
  const { parent, file } = type;
  if (file.root.features.defaultSymbolVisibility !== SymbolVisibility.strict) return;
  if (type.proto.visibility !== Visibility.export || !parent?.is("message")) return;
  // A local message that can have no fields may serve as a namespace for enums.
  const isNamespace =
    parent.parent === file.root &&
    parent.proto.visibility !== Visibility.export &&
    parent.proto.reservedRange.some(({ start, end }) => start === 1 && end > MAX_FIELD_NUMBER);
  if (type.kind !== "enum" || !isNamespace) {
    throw type.error("name", "with STRICT visibility, a nested type cannot be exported");
  }
}
