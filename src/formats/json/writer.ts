import { checkEnum, type EnumType } from "../../schema/enumeration.js";
import { getField, isCollection, type OneofCase, propertyOf, toWire } from "../../schema/field.js";
import { checkMap } from "../../schema/maps.js";
import { checkCase } from "../../schema/oneof.js";
import { mergeBytes } from "../../schema/opaque.js";
import type { MapKeyType } from "../../schema/scalars.js";
import type { AnyMessage, Field, Schema } from "../../schema/schema.js";
import { durationToText, timestampToText } from "../../schema/time-text.js";
import { lookupOf } from "../../schema/type-lookup.js";
import { checkUnknown, UNKNOWN_KEY } from "../../schema/unknown.js";
import { checkMapKey, checkScalar, initialValue, isAlwaysSet, isZero, zeroOf } from "../../schema/values.js";
import * as check from "../../wire/check.js";
import {
  DecodeError,
  describe,
  EncodeError,
  elementStep,
  MISSING_REQUIRED,
  pathStep,
  prependPath,
  tooDeepToWrite,
} from "../../wire/errors.js";
import { Input } from "../../wire/input.js";
import { maxDepthOf } from "../../wire/limits.js";
import { readNew } from "../decode.js";
import { toBase64 } from "./base64.js";
import { camelPath } from "./field-mask.js";
import { doubleText, floatText, stringText } from "./literals.js";
import type { JsonWriteOptions } from "./options.js";
import { type Member, NO_FIELDS, type Plan, planOf, typeNameOfUrl } from "./plan.js";

/** Checks a message as `encode` does, and gives its JSON without white space. */
export class JsonWriter {
  private readonly registry: JsonWriteOptions["registry"];
  private readonly protoNames: boolean;
  private readonly enumNumbers: boolean;
  private readonly writeZeros: boolean;
  private readonly allowPartial: boolean;
  private readonly maxDepth: number;
  private depth = 0;

  constructor(options: JsonWriteOptions | undefined) {
    this.registry = options?.registry;
    this.protoNames = options?.protoNames === true;
    this.enumNumbers = options?.enumNumbers === true;
    this.writeZeros = options?.writeZeros === true;
    this.allowPartial = options?.allowPartial === true;
    this.maxDepth = maxDepthOf(options);
  }

  message(plan: Plan, init: unknown): string {
    if (plan.form === "object") return this.object(plan, plan.check(init), "");
    if (plan.form === "opaque") throw new EncodeError("unsupported", NO_FIELDS);
    const message = plan.check(init);
    const text = this.wellKnown(plan, message);
    if (message.$unknown != null) unknownOf(message);
    return text;
  }

  /** `text` is the start of the object, or "" when it has no member yet. */
  private object(plan: Plan, message: AnyMessage, text: string): string {
    const { members } = plan;
    let key = "";
    try {
      for (let index = 0; index < members.length; index++) {
        let member = members[index];
        const { field } = member;
        let value: string;
        if (field.oneof === undefined) {
          key = field.key;
          const held = getField(message, field);
          if (held === undefined && field.label !== "required" && !this.writeZeros) continue;
          value = held === undefined ? this.unset(member) : this.field(member, held, this.writeZeros);
          if (value === "") continue;
        } else {
          key = field.oneof;
          const runStart = index;
          index = member.runEnd;
          const chosen = propertyOf(message, key) as OneofCase | undefined;
          if (chosen == null) continue;
          member = caseOf(plan, key, chosen);
          if (member.index < runStart || member.index > index) continue;
          key = member.field.key;
          value = this.value(member, toWire(member.field, chosen.value));
        }
        const label = this.protoNames ? member.protoLabel : member.jsonLabel;
        text = (text === "" ? label.first : text + label.later) + value;
      }
    } catch (error) {
      throw prependPath(error, pathStep(key));
    }
    if (message.$unknown != null) text = this.withExtensions(plan, unknownOf(message), text);
    return text === "" ? "{}" : `${text}}`;
  }

  private unset(member: Member): string {
    const { field } = member;
    if (field.label === "required" && !this.allowPartial) throw new EncodeError("missing-required", MISSING_REQUIRED);
    return this.writeZeros && isAlwaysSet(field) ? this.field(member, initialValue(field), true) : "";
  }

  /** All that a message holds for a field, or "" when the field is left out. */
  private field(member: Member, held: unknown, writeZeros: boolean): string {
    const { field } = member;
    if (field.label === "repeated") return this.list(member, held) || (writeZeros && !field.extension ? "[]" : "");
    if (field.mapKey !== undefined) return this.map(member, field.mapKey, held) || (writeZeros ? "{}" : "");
    const value = toWire(field, held);
    if (field.label !== "implicit" || writeZeros) return this.value(member, value);
    // Only a value that is falsy, or bytes, can be a zero.
    return (!value || field.type === "bytes") && isZero(checkScalar(field, value)) ? "" : this.value(member, value);
  }

  private list(member: Member, held: unknown): string {
    const list = check.checkList(held);
    if (list.length === 0) return "";
    const { field } = member;
    if (isNativeList(field, list)) return JSON.stringify(list);
    let text = "[";
    let index = 0;
    try {
      for (; index < list.length; index++) {
        text = (index === 0 ? text : `${text},`) + this.value(member, toWire(field, list[index]));
      }
    } catch (error) {
      throw prependPath(error, elementStep(index));
    }
    return `${text}]`;
  }

  private map(member: Member, keyType: MapKeyType, held: unknown): string {
    const map = checkMap(held, keyType);
    let text = "";
    for (const key of Object.keys(map)) {
      try {
        checkMapKey(keyType, key);
        text += `${text === "" ? "{" : ","}${stringText(key)}:${this.value(member, toWire(member.field, map[key]))}`;
      } catch (error) {
        throw prependPath(error, elementStep(key));
      }
    }
    return text === "" ? "" : `${text}}`;
  }

  /** One value of the field's protobuf type. */
  private value(member: Member, value: unknown): string {
    switch (member.field.type) {
      case "string":
        return stringText(check.checkString(value));
      case "message": {
        this.enter();
        const text = this.message(member.plan, value);
        this.depth--;
        return text;
      }
      case "int32":
      case "sint32":
      case "sfixed32":
        return `${check.checkInt32(value)}`;
      case "enum":
        return this.enum(member, value);
      case "bool":
        return check.checkBool(value) ? "true" : "false";
      case "double":
        return doubleText(check.checkDouble(value));
      case "float":
        return floatText(check.checkFloat(value));
      case "uint32":
      case "fixed32":
        return `${check.checkUint32(value)}`;
      case "int64":
      case "sint64":
      case "sfixed64":
        return `"${check.checkInt64(value)}"`;
      case "uint64":
      case "fixed64":
        return `"${check.checkUint64(value)}"`;
      case "bytes":
        return `"${toBase64(check.checkBytes(value))}"`;
    }
  }

  private enum(member: Member, value: unknown): string {
    const type = member.field.enum as EnumType;
    const number = checkEnum(type, value);
    if (member.isNullValue && number === 0) return "null";
    const name = this.enumNumbers ? undefined : type.names.get(number);
    return name === undefined ? `${number}` : stringText(name);
  }

  private enter(): void {
    if (this.depth++ >= this.maxDepth) throw tooDeepToWrite(this.maxDepth);
  }

  /** Adds the extensions that the registry finds among unknown fields. JSON has no place for the rest. */
  private withExtensions(plan: Plan, unknown: Uint8Array[], text: string): string {
    for (const { field, carrier } of lookupOf(this.registry).extensionsOf(plan.schema.typeName)) {
      if (plan.fields.some(({ number }) => number === field.number)) continue;
      const parsed = carrier.newMessage();
      try {
        for (const bytes of unknown) mergeBytes(carrier, bytes, parsed, this.maxDepth - this.depth);
      } catch (error) {
        throw prependPath(this.unreadable(error, carrier), pathStep(UNKNOWN_KEY));
      }
      if (getField(parsed, field) === undefined) continue;
      text = this.object(planOf(carrier), { [field.key]: parsed[field.key] }, text).slice(0, -1);
      if (text === "{") text = "";
    }
    return text;
  }

  private wellKnown(plan: Plan, message: AnyMessage): string {
    const [first, second] = plan.fields;
    switch (plan.form) {
      case "Timestamp":
      case "Duration": {
        const time = { seconds: scalarIn(message, first) as bigint, nanos: scalarIn(message, second) as number };
        return `"${plan.form === "Timestamp" ? timestampToText(time) : durationToText(time)}"`;
      }
      case "Any":
        return this.any(scalarIn(message, first) as string, scalarIn(message, second) as Uint8Array);
      case "Value":
        return this.kind(plan, message);
      default:
        try {
          const held = getField(message, first) ?? (isCollection(first) ? initialValue(first) : zeroOf(first));
          return plan.form === "FieldMask" ? maskText(held) : this.field(plan.members[0], held, true);
        } catch (error) {
          throw prependPath(error, pathStep(first.key));
        }
    }
  }

  private kind(plan: Plan, { kind }: AnyMessage): string {
    if (kind == null) throw new EncodeError("out-of-range", "a Value with no kind has no JSON form");
    let key = "kind";
    try {
      const member = caseOf(plan, key, kind as OneofCase);
      const { value } = kind as OneofCase;
      key = member.field.key;
      const text = this.value(member, value);
      if (member.field.type === "double" && !Number.isFinite(value)) {
        throw new EncodeError("out-of-range", `a Value of ${value} has no JSON form`);
      }
      return member.isNullValue ? "null" : text;
    } catch (error) {
      throw prependPath(error, pathStep(key));
    }
  }

  private any(url: string, bytes: Uint8Array): string {
    if (url === "" && bytes.length === 0) return "{}";
    const schema = lookupOf(this.registry).findMessage(typeNameOfUrl(url));
    if (schema === undefined) {
      throw new EncodeError("unsupported", `the registry option has no type for the URL ${describe(url)}`);
    }
    this.enter();
    let content: unknown;
    try {
      content = readNew(new Input(bytes, { maxDepth: this.maxDepth - this.depth }), schema, { allowPartial: true });
    } catch (error) {
      throw prependPath(this.unreadable(error, schema), pathStep("value"));
    }
    const plan = planOf(schema);
    const start = `{"@type":${stringText(url)}`;
    const text =
      plan.form === "object"
        ? this.object(plan, content as AnyMessage, start)
        : `${start},"value":${this.message(plan, content)}}`;
    this.depth--;
    return text;
  }

  /** Bytes within a message that fail to decode are a fault of that message. */
  private unreadable(error: unknown, { typeName }: Schema): unknown {
    if (!(error instanceof DecodeError)) return error;
    if (error.code === "too-deep") return tooDeepToWrite(this.maxDepth);
    return new EncodeError("wrong-type", `the bytes do not decode: ${typeName}${error.path}: ${error.reason}`);
  }
}

function caseOf(plan: Plan, oneof: string, chosen: OneofCase): Member {
  const member = plan.cases.get(chosen.case);
  if (member?.field.oneof === oneof) return member;
  return plan.members[plan.fields.indexOf(checkCase(plan.fields, oneof, chosen))];
}

/** Whether this is a list of numbers that `JSON.stringify`, which is faster, writes correctly. */
function isNativeList({ type }: Field, list: ArrayLike<unknown>): boolean {
  const isDouble = type === "double";
  const isSigned = type === "int32" || type === "sint32" || type === "sfixed32";
  if (!(isDouble || isSigned || type === "uint32" || type === "fixed32")) return false;
  if (list.length < 8 || list.constructor !== Array || "toJSON" in list) return false;
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    if (typeof item !== "number") return false;
    if (isDouble ? !Number.isFinite(item) || Object.is(item, -0) : item !== (isSigned ? item | 0 : item >>> 0))
      return false;
  }
  return true;
}

function scalarIn(message: AnyMessage, field: Field): unknown {
  try {
    return checkScalar(field, toWire(field, getField(message, field) ?? zeroOf(field)));
  } catch (error) {
    throw prependPath(error, pathStep(field.key));
  }
}

function unknownOf(message: AnyMessage): Uint8Array[] {
  try {
    return checkUnknown(message.$unknown);
  } catch (error) {
    throw prependPath(error, pathStep(UNKNOWN_KEY));
  }
}

function maskText(paths: unknown): string {
  const camelPaths = Array.from(check.checkList(paths), (path, index) => {
    try {
      return camelPath(check.checkString(path));
    } catch (error) {
      throw prependPath(error, elementStep(index));
    }
  });
  return `"${camelPaths.join()}"`;
}
