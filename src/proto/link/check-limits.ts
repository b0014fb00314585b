// `features.enforce_proto_limits`.
import { ProtoLimits } from "../../descriptor/features.js";
import type { Element } from "./element.js";

const MAX_FIELDS = 1500;
const MAX_ONEOFS = 1000;
const MAX_ONEOF_FIELDS = 1200;
const MAX_ENUM_VALUES = 1700;

export function checkLimits(element: Element): void {
  if (element.is("message")) {
    checkCount(element, element.proto.field.length, MAX_FIELDS, "fields");
    checkCount(element, element.proto.oneofDecl.length, MAX_ONEOFS, "oneofs");
    checkOneofSizes(element);
  } else if (element.is("enum")) {
    checkCount(element, element.proto.value.length, MAX_ENUM_VALUES, "values");
  }
}

function checkOneofSizes({ proto, members }: Element<"message">): void {
  const sizes = proto.oneofDecl.map(() => 0);
  for (const { oneofIndex } of proto.field) if (oneofIndex !== undefined) sizes[oneofIndex]++;
  for (const [index, { name }] of proto.oneofDecl.entries()) {
    checkCount(members?.get(name) as Element, sizes[index], MAX_ONEOF_FIELDS, "fields");
  }
}

function checkCount(element: Element, count: number, limit: number, what: string): void {
  if (count <= limit || element.features.enforceProtoLimits !== ProtoLimits.limits2026) return;
  const wayOut = "features.enforce_proto_limits = LEGACY_NO_EXPLICIT_LIMITS";
  throw element.error("name", `${element.name} can have at most ${limit} ${what} (or set ${wayOut})`);
}
