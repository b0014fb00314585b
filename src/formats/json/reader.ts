import { declares, type EnumType } from "../../schema/enumeration.js";
import type { Extension } from "../../schema/extension.js";
import { getField, isCollection, toWire } from "../../schema/field.js";
import { setEntry } from "../../schema/maps.js";
import { partialBytes } from "../../schema/opaque.js";
import type { MapKeyType } from "../../schema/scalars.js";
import type { AnyMessage, Field } from "../../schema/schema.js";
import { didYouMean } from "../../schema/suggest.js";
import { durationFromText, timestampFromText } from "../../schema/time-text.js";
import { lookupOf } from "../../schema/type-lookup.js";
import { takeUnknown } from "../../schema/unknown.js";
import { addEntries, appendItems, checkMapKey, setField } from "../../schema/values.js";
import {
  DecodeError,
  describe,
  EncodeError,
  elementStep,
  MISSING_REQUIRED,
  pathStep,
  prependPath,
  tooDeepToRead,
  tooManyObjects,
} from "../../wire/errors.js";
import { Input } from "../../wire/input.js";
import { maxDepthOf, maxObjectsOf } from "../../wire/limits.js";
import { listOf } from "../../wire/lists.js";
import { noFields } from "../no-fields.js";
import { pathsFromText } from "./field-mask.js";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  LETTER_F,
  LETTER_N,
  LETTER_T,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "./literals.js";
import type { JsonReadOptions } from "./options.js";
import { type Member, type Plan, planOf, typeNameOfUrl } from "./plan.js";
import { readInt32, readScalar } from "./read-scalar.js";
import type { Scanner } from "./scanner.js";

const TYPE_KEY = "@type";
const A_TIMESTAMP = 'a time of the years 1 to 9999, such as "2026-01-31T12:00:00Z"';
const A_DURATION = 'seconds within 10,000 years, such as "1.5s"';
const A_FIELD_MASK = 'paths in lowerCamelCase, such as "user.displayName,photo"';

/** The case of a Value that a first character begins. Any other begins a number. */
const KINDS = new Map([
  [LETTER_N, "nullValue"],
  [QUOTE, "stringValue"],
  [LETTER_T, "boolValue"],
  [LETTER_F, "boolValue"],
  [OPEN_BRACE, "structValue"],
  [OPEN_BRACKET, "listValue"],
]);

/** Reads JSON straight into messages. */
export class JsonReader {
  private readonly scanner: Scanner;
  private readonly registry: JsonReadOptions["registry"];
  private readonly ignoreUnknown: boolean;
  private readonly allowPartial: boolean;
  private readonly maxDepth: number;
  private readonly maxObjects: number;
  /** Whether the root may hold values already. */
  private readonly merges: boolean;
  private depth = 0;
  private objects = 0;
  /** A stack of bit sets, one for each open message, of the fields and oneofs that it has named. */
  private readonly seen = listOf<number>();
  private seenEnd = 0;
  /** What looking ahead for one Any's type has found of others, so that no text is searched twice. */
  private typePlaces: Map<number, number> | undefined = undefined;

  constructor(scanner: Scanner, options: JsonReadOptions | undefined, merges: boolean) {
    this.scanner = scanner;
    this.registry = options?.registry;
    this.ignoreUnknown = options?.ignoreUnknownFields === true;
    this.allowPartial = options?.allowPartial === true;
    this.maxDepth = maxDepthOf(options);
    this.maxObjects = maxObjectsOf(options);
    this.merges = merges;
    this.countObject();
  }

  /** Counts what `Input` would for the same message. */
  private countObject(): void {
    if (this.objects++ < this.maxObjects) return;
    throw this.scanner.fault("too-large", this.scanner.pos, tooManyObjects(this.maxObjects, 0).reason);
  }

  message(plan: Plan, message: AnyMessage): void {
    if (plan.form === "object") this.object(plan, message, undefined);
    else this.wellKnown(plan, message);
  }

  /** `otherKeys` are those met so far that name no field of the plan. It is given for an object that is an Any. */
  private object(plan: Plan, message: AnyMessage, otherKeys: Set<string> | undefined): void {
    const { scanner } = this;
    const isAny = otherKeys !== undefined;
    const seenStart = this.seenEnd;
    for (let i = 0; i < plan.words; i++) this.seen[this.seenEnd++] = 0;
    let previous: Plan | Member = plan;
    for (let more = scanner.open(OPEN_BRACE, CLOSE_BRACE); more; more = scanner.more(CLOSE_BRACE)) {
      scanner.peek();
      const start = scanner.pos;
      let member: Member | undefined = previous.follower;
      if (member === undefined || !scanner.take(member.label)) {
        const key = scanner.key();
        member = plan.byName.get(key);
        if (member === undefined) {
          otherKeys ??= new Set();
          if (isAny && key === TYPE_KEY) this.skipType(otherKeys, start);
          else this.otherKey(plan, message, key, start, otherKeys);
          continue;
        }
        previous.follower = member;
      }
      previous = member;
      const { field } = member;
      try {
        if (this.mark(seenStart, member.index))
          throw scanner.fault("duplicate-field", start, "the field is given twice");
        if (this.field(member, message) && field.oneof !== undefined && this.mark(seenStart, member.oneofIndex)) {
          throw scanner.fault("duplicate-field", start, `another field of the oneof ${field.oneof} is given already`);
        }
      } catch (error) {
        throw prependPath(error, pathStep(field.key));
      }
    }
    this.seenEnd = seenStart;
    if (plan.required.length > 0 && !this.allowPartial) this.checkRequired(plan, message);
  }

  /** Sets a bit of the set at `start`, and tells whether it was set before. */
  private mark(start: number, index: number): boolean {
    const at = start + (index >> 5);
    const before = this.seen[at];
    this.seen[at] = before | (1 << index);
    return this.seen[at] === before;
  }

  private checkRequired({ required }: Plan, message: AnyMessage): void {
    const missing = required.find((field) => getField(message, field) === undefined);
    if (missing === undefined) return;
    const { scanner } = this;
    throw prependPath(scanner.fault("missing-required", scanner.pos - 1, MISSING_REQUIRED), pathStep(missing.key));
  }

  /** Reads the value of a key that is an extension from the registry, or unknown. */
  private otherKey(plan: Plan, message: AnyMessage, key: string, start: number, keys: Set<string>): void {
    const isBracketed = key.startsWith("[") && key.endsWith("]");
    const extension = isBracketed ? lookupOf(this.registry).findExtension(key.slice(1, -1)) : undefined;
    if (extension?.extendee.typeName === plan.schema.typeName) {
      this.checkOnce(keys, key, start);
      this.extension(extension, message);
    } else {
      this.skipUnknown(key, start, isBracketed ? undefined : plan.byName.keys());
    }
  }

  private checkOnce(keys: Set<string>, key: string, start: number): void {
    if (keys.has(key)) throw this.scanner.fault("duplicate-field", start, `${describe(key)} is given twice`);
    keys.add(key);
  }

  private skipType(keys: Set<string>, start: number): void {
    this.checkOnce(keys, TYPE_KEY, start);
    this.scanner.string();
  }

  /** `names` are those that the key might have meant; an extension has none. */
  private skipUnknown(key: string, start: number, names: Iterable<string> | undefined): void {
    if (!this.ignoreUnknown) {
      const hint = names === undefined ? " (an extension needs the registry option)" : didYouMean(key, names);
      throw this.scanner.fault("unknown-field", start, `there is no field ${describe(key)}${hint}`);
    }
    if (!this.scanner.skip(this.maxDepth - this.depth)) throw this.tooDeep();
  }

  /** An extension beyond the schema's fields is held as bytes in `$unknown`. */
  private extension({ carrier, field }: Extension, message: AnyMessage): void {
    const holder = carrier.newMessage();
    try {
      this.field(planOf(carrier).members[0], holder);
    } catch (error) {
      throw prependPath(error, pathStep(field.key));
    }
    const { maxDepth } = this;
    const input = new Input(partialBytes(carrier, holder, maxDepth), { maxDepth });
    while (input.pos < input.limit) {
      this.countObject();
      takeUnknown(input, input.takeTag(), message);
    }
  }

  /** Reads all that is given for a field. False when that leaves it unset. */
  private field(member: Member, message: AnyMessage): boolean {
    const { scanner } = this;
    const isNull =
      scanner.peek() === LETTER_N && (isCollection(member.field) || !member.takesNull) && scanner.take("null");
    return !isNull && this.content(member, message);
  }

  private content(member: Member, message: AnyMessage): boolean {
    const { field } = member;
    if (field.label === "repeated") {
      this.list(member, message);
    } else if (field.mapKey !== undefined) {
      this.map(member, field.mapKey, message);
    } else {
      const value = this.held(member, this.merges && field.type === "message" ? getField(message, field) : undefined);
      if (value === undefined) return false;
      setField(message, field, value);
    }
    return true;
  }

  private list(member: Member, message: AnyMessage): void {
    const { scanner } = this;
    const items = listOf<unknown>();
    let index = 0;
    for (let more = scanner.open(OPEN_BRACKET, CLOSE_BRACKET); more; more = scanner.more(CLOSE_BRACKET), index++) {
      try {
        const item = this.held(member, undefined);
        if (item !== undefined) items.push(item);
      } catch (error) {
        throw prependPath(error, elementStep(index));
      }
    }
    appendItems(message, member.field, items);
  }

  private map(member: Member, keyType: MapKeyType, message: AnyMessage): void {
    const { scanner } = this;
    const map: AnyMessage = {};
    for (let more = scanner.open(OPEN_BRACE, CLOSE_BRACE); more; more = scanner.more(CLOSE_BRACE)) {
      scanner.peek();
      const start = scanner.pos;
      const key = scanner.key();
      try {
        this.countObject();
        checkMapKey(keyType, key);
        if (Object.hasOwn(map, key)) throw scanner.fault("duplicate-field", start, "the key is given twice");
        const value = this.held(member, undefined);
        if (value !== undefined) setEntry(map, key, value);
      } catch (error) {
        throw prependPath(error instanceof EncodeError ? this.placed(error, start) : error, elementStep(key));
      }
    }
    addEntries(message, member.field, map);
  }

  /** One value as a message holds it, or undefined for an enum value that is passed over. */
  private held(member: Member, earlier: unknown): unknown {
    const { scanner } = this;
    const { field } = member;
    scanner.peek();
    const start = scanner.pos;
    let value: unknown;
    if (field.type === "message") {
      value = this.nested(member.plan, earlier === undefined ? undefined : toWire(field, earlier));
    } else {
      if (field.type === "bytes") this.countObject();
      value = field.type === "enum" ? this.enum(member) : readScalar(scanner, field.type);
    }
    return field.conversion === undefined ? value : this.converted(field, value, start);
  }

  private converted({ conversion }: Field, value: unknown, start: number): unknown {
    try {
      return conversion?.fromWire(value, 0);
    } catch (error) {
      throw error instanceof DecodeError ? this.placed(error, start) : error;
    }
  }

  private placed({ code, reason }: DecodeError | EncodeError, start: number): DecodeError {
    return this.scanner.fault(code === "out-of-range" ? code : "wrong-type", start, reason);
  }

  private nested(plan: Plan, earlier: unknown): AnyMessage {
    if (this.depth++ >= this.maxDepth) throw this.tooDeep();
    this.countObject();
    const message = (earlier as AnyMessage | undefined) ?? plan.schema.newMessage();
    this.message(plan, message);
    this.depth--;
    return message;
  }

  private tooDeep(): DecodeError {
    return this.scanner.fault("too-deep", this.scanner.pos, tooDeepToRead(this.maxDepth, 0).reason);
  }

  private enum(member: Member): number | undefined {
    const { scanner } = this;
    const type = member.field.enum as EnumType;
    const start = scanner.pos;
    if (member.isNullValue && scanner.take("null")) return 0;
    if (scanner.peek() === QUOTE) {
      const name = scanner.string();
      const number = member.enumNumbers?.get(name);
      if (number !== undefined) return number;
      if (!/^-?\d+$/.test(name)) return this.unknownEnum(type, name, start);
      scanner.pos = start;
    }
    const number = readInt32(scanner, type.typeName, true, "an enum's name or number");
    return !type.closed || declares(type, number) ? number : this.unknownEnum(type, number, start);
  }

  private unknownEnum({ typeName, values }: EnumType, value: string | number, start: number): undefined {
    if (this.ignoreUnknown) return undefined;
    const hint = typeof value === "string" ? didYouMean(value, Object.keys(values)) : "";
    throw this.scanner.fault("out-of-range", start, `${describe(value)} is not a value of ${typeName}${hint}`);
  }

  private wellKnown(plan: Plan, message: AnyMessage): void {
    const { scanner } = this;
    const code = scanner.peek();
    switch (plan.form) {
      case "Timestamp":
      case "Duration": {
        const isSpan = plan.form === "Duration";
        const time = isSpan ? this.parsed(durationFromText, A_DURATION) : this.parsed(timestampFromText, A_TIMESTAMP);
        message.seconds = time.seconds;
        message.nanos = time.nanos;
        break;
      }
      case "FieldMask":
        appendItems(message, plan.fields[0], this.parsed(pathsFromText, A_FIELD_MASK));
        break;
      case "Any":
        this.any(plan, message);
        break;
      case "opaque":
        throw scanner.fault("unsupported", scanner.pos, noFields("JSON", plan.schema));
      default: {
        const member =
          plan.form === "Value" ? (plan.cases.get(KINDS.get(code) ?? "numberValue") as Member) : plan.members[0];
        try {
          this.content(member, message);
        } catch (error) {
          throw prependPath(error, pathStep(member.field.key));
        }
      }
    }
  }

  private parsed<T>(parse: (text: string) => T | undefined, expected: string): T {
    const { scanner } = this;
    const start = scanner.pos;
    if (scanner.peek() !== QUOTE) throw scanner.mismatch(expected);
    const text = scanner.string();
    const value = parse(text);
    if (value === undefined) throw scanner.fault("wrong-type", start, `expected ${expected}, got ${describe(text)}`);
    return value;
  }

  private any({ fields: [urlField, valueField] }: Plan, message: AnyMessage): void {
    const { scanner } = this;
    const start = scanner.pos;
    if (!scanner.open(OPEN_BRACE, CLOSE_BRACE)) return;
    if (scanner.key() !== TYPE_KEY) scanner.pos = this.findType(start);
    scanner.peek();
    const urlStart = scanner.pos;
    const url = scanner.string();
    const schema = lookupOf(this.registry).findMessage(typeNameOfUrl(url));
    if (schema === undefined) {
      throw scanner.fault("unknown-type", urlStart, `the registry option has no type for the URL ${describe(url)}`);
    }
    scanner.pos = start;
    if (this.depth++ >= this.maxDepth) throw this.tooDeep();
    this.countObject();
    const plan = planOf(schema);
    const content = plan.schema.newMessage();
    if (plan.form === "object" && schema.typeName !== "google.protobuf.Empty") this.object(plan, content, new Set());
    else this.wrapped(plan, content);
    this.depth--;
    setField(message, urlField, url);
    setField(message, valueField, partialBytes(schema, content, this.maxDepth));
  }

  /** The place of the "@type" value in the object at `start`. */
  private findType(start: number): number {
    const { scanner } = this;
    this.typePlaces ??= new Map();
    if (!this.typePlaces.has(start)) {
      scanner.pos = start;
      // A level of messages takes at most two of JSON: a list or a map, and the object in it.
      if (!scanner.skip(2 * (this.maxDepth - this.depth), this.typePlaces)) throw this.tooDeep();
    }
    const place = this.typePlaces.get(start);
    if (place === undefined) throw scanner.fault("unknown-type", start, `an Any needs "${TYPE_KEY}"`);
    return place;
  }

  /** An Any whose content has a form of its own, under "value". Writers differ on whether Empty is one of those. */
  private wrapped(plan: Plan, content: AnyMessage): void {
    const { scanner } = this;
    const keys = new Set<string>();
    for (let more = scanner.open(OPEN_BRACE, CLOSE_BRACE); more; more = scanner.more(CLOSE_BRACE)) {
      scanner.peek();
      const start = scanner.pos;
      const key = scanner.key();
      if (key === TYPE_KEY) {
        this.skipType(keys, start);
      } else if (key === "value") {
        this.checkOnce(keys, key, start);
        this.message(plan, content);
      } else {
        this.skipUnknown(key, start, ["value"]);
      }
    }
    if (!keys.has("value") && plan.form !== "object") {
      throw scanner.fault("wrong-type", scanner.pos - 1, `an Any of ${plan.schema.typeName} needs "value"`);
    }
  }
}
