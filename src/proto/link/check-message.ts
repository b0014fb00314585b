import { Edition, JsonFormat } from "../../descriptor/features.js";
import type { FieldProto } from "../../descriptor/protos.js";
import { jsonNameOf } from "../../schema/names.js";
import { describe } from "../../wire/errors.js";
import { MAX_FIELD_NUMBER } from "../../wire/wire-type.js";
import type { Element } from "./element.js";
import { Ranges, reservedNamesOf } from "./ranges.js";

/** Also gives each field its `json_name`. */
export function checkMessage(message: Element<"message">): void {
  const { file, proto, settings } = message;
  if (file.edition === Edition.proto3) {
    if (settings.messageSetWireFormat) throw message.error("name", "proto3 has no message sets");
    const [range] = proto.extensionRange;
    if (range !== undefined) throw file.error(range, "number", "proto3 has no extension ranges");
  }
  if (settings.messageSetWireFormat) {
    if (proto.field.length > 0) throw file.error(proto.field[0], "name", "a message set can only have extensions");
  } else {
    const range = proto.extensionRange.find(({ end }) => end > MAX_FIELD_NUMBER + 1);
    if (range !== undefined) throw file.error(range, "number", `extension numbers end at ${MAX_FIELD_NUMBER}`);
  }
  checkNumbers(message);
  checkOneofs(message);
  setJsonNames(message);
}

function checkNumbers(message: Element<"message">): void {
  const { file, proto } = message;
  const ranges = new Ranges(message, [...proto.reservedRange, ...proto.extensionRange]);
  const reservedNames = reservedNamesOf(message);
  const owners = new Map<number, string>();
  for (const field of proto.field) {
    const { name, number } = field;
    const range = ranges.find(number);
    if (range !== undefined) {
      const use = proto.reservedRange.includes(range) ? "reserved" : "set aside for extensions";
      throw file.error(field, "number", `number ${number} is ${use}`);
    }
    if (reservedNames?.has(name)) throw file.error(field, "name", `the name ${name} is reserved`);
    if (owners.has(number)) {
      throw file.error(field, "number", `number ${number} is already used by ${owners.get(number)}`);
    }
    owners.set(number, name);
  }
}

function checkOneofs({ file, proto }: Element<"message">): void {
  if (proto.oneofDecl.length === 0) return;
  const used = new Set(proto.field.map((field) => field.oneofIndex));
  const empty = proto.oneofDecl.find((_, index) => !used.has(index));
  if (empty !== undefined) throw file.error(empty, "name", "a oneof needs at least one field");
}

function setJsonNames(message: Element<"message">): void {
  const { file, proto, settings, features } = message;
  const isChecked = !settings.deprecatedLegacyJsonFieldConflicts;
  const isStrict = features.jsonFormat === JsonFormat.allow;
  const usual = new Map<string, FieldProto>();
  let hasCustom = false;
  for (const field of proto.field) {
    const name = jsonNameOf(field.name);
    field.jsonName ??= name;
    hasCustom ||= field.jsonName !== name;
    if (isChecked && isStrict) claim(message, usual, field, name);
  }
  if (!hasCustom) return;
  const actual = new Map<string, FieldProto>();
  for (const field of proto.field) {
    const name = field.jsonName as string;
    if (name.includes("\0")) throw file.error(field, "name", "a JSON name cannot hold a NUL");
    if (!isChecked) continue;
    if (name.startsWith("[") && name.endsWith("]")) {
      throw file.error(field, "name", `the JSON name ${describe(name)} would read as an extension's`);
    }
    // With best-effort JSON, only a clash of two custom names is an error.
    const earlier = actual.get(name);
    if (isStrict || earlier === undefined || (isCustom(field) && isCustom(earlier))) {
      claim(message, actual, field, name);
    }
  }
}

function isCustom({ name, jsonName }: FieldProto): boolean {
  return jsonName !== jsonNameOf(name);
}

function claim({ file }: Element, owners: Map<string, FieldProto>, field: FieldProto, name: string): void {
  const earlier = owners.get(name);
  if (earlier !== undefined) {
    throw file.error(field, "name", `${earlier.name} and ${field.name} have the same JSON name, ${describe(name)}`);
  }
  owners.set(name, field);
}
