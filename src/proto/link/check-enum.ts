import { Edition, EnumOpenness } from "../../descriptor/features.js";
import type { EnumValueProto } from "../../descriptor/protos.js";
import type { Element } from "./element.js";
import { Ranges, reservedNamesOf } from "./ranges.js";

export function checkEnum(type: Element<"enum">): void {
  const { file, proto, settings, features } = type;
  const [first] = proto.value;
  if (first === undefined) throw type.error("name", "an enum needs at least one value");
  if (first.number !== 0 && features.enumType === EnumOpenness.open) {
    throw file.error(first, "number", "the first value of an open enum must be 0");
  }
  const ranges = new Ranges(type, proto.reservedRange);
  const reservedNames = reservedNamesOf(type);
  const owners = new Map<number, string>();
  for (const value of proto.value) {
    const { name, number } = value;
    if (ranges.find(number)) throw file.error(value, "number", `number ${number} is reserved`);
    if (reservedNames?.has(name)) throw file.error(value, "name", `the name ${name} is reserved`);
    if (owners.has(number) && !settings.allowAlias) {
      const reason = `number ${number} is already used by ${owners.get(number)}; an alias needs "option allow_alias = true;"`;
      throw file.error(value, "number", reason);
    }
    owners.set(number, name);
  }
  if (settings.allowAlias !== undefined && owners.size === proto.value.length) {
    throw type.error("name", `${type.name} has no aliases, so it cannot have the option allow_alias`);
  }
  if (!(settings.deprecatedLegacyJsonFieldConflicts && file.edition === Edition.proto2)) checkShortNames(type);
}

/** Some languages' generators drop the enum's name from its values, and write the rest in PascalCase. */
function checkShortNames({ file, name, proto }: Element<"enum">): void {
  const prefix = name.replaceAll("_", "").toLowerCase();
  const owners = new Map<string, EnumValueProto>();
  for (const value of proto.value) {
    const short = withoutPrefix(value.name.toLowerCase(), prefix).replace(/(?:^_*|_+)(.?)/g, (_, next) =>
      next.toUpperCase(),
    );
    const earlier = owners.get(short);
    if (earlier === undefined) {
      owners.set(short, value);
    } else if (earlier.number !== value.number) {
      throw file.error(
        value,
        "name",
        `${value.name} and ${earlier.name} are the same name, apart from case and the enum's prefix`,
      );
    }
  }
}

function withoutPrefix(name: string, prefix: string): string {
  let at = 0;
  for (let i = 0; i < prefix.length; i++) {
    while (name[at] === "_") at++;
    if (name[at++] !== prefix[i]) return name;
  }
  while (name[at] === "_") at++;
  return name.slice(at) || name;
}
