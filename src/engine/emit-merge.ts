import { entryFields } from "../schema/field.js";
import { is64Bit, isPackable, routineSuffix, type ScalarType, scalarOf } from "../schema/scalars.js";
import type { Field } from "../schema/schema.js";
import { typedArrayOf } from "../schema/values.js";
import { LENGTH, REFERENCE, VARINT } from "../wire/wire-type.js";
import { emitZero } from "./emit-new.js";
import { tunedPackedReader } from "./packed-readers.js";
import {
  block,
  type Code,
  indent,
  type Links,
  literal,
  property,
  type RuntimeName,
  readProperty,
  rethrowing,
  runtimeNameOf,
  when,
} from "./source.js";
import { valueTag, wireTypeOf } from "./tags.js";

const HAS_SHORT_VARINT = "input.pos < input.limit && bytes[input.pos] < 0x80";
const TAKE_TAG = "bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag()";
/** For a type with field numbers from 16 on, whose tags take two bytes. */
const TAKE_LONGER_TAG = [
  "const { pos } = input;",
  block(
    "if (bytes[pos] < 0x80)",
    ["tag = bytes[pos];", "input.pos = pos + 1;"],
    "} else if (pos + 1 < limit && bytes[pos + 1] < 0x80) {",
  ),
  indent(["tag = (bytes[pos] & 0x7f) | (bytes[pos + 1] << 7);", "input.pos = pos + 2;"]),
  "} else tag = input.takeTag();",
];

/** The body of `mergeFrom(input, message)`. A case that breaks, for a wrong wire type, leaves its field unknown. */
export function emitMergeFrom(fields: readonly Field[], links: Links): Code {
  const emitter = new MergeEmitter(links);
  const hasMaps = fields.some((field) => field.label === "map");
  const missing = fields
    .filter((field) => field.label === "required")
    .map((field) => `${readProperty(links, field.key)} === undefined`);
  const cases = fields.map((field) => block(`case ${field.number}:`, [emitter.field(field), "continue;"]));
  return [
    "const { limit } = input;",
    `const ${links.untyped("bytes")} = input.bytes;`,
    fields.some(hasIntegerKeys) && `const size = ${links.runtime("sizeForKeys")}(input);`,
    "let tag = 0;",
    hasMaps && `let ${links.untyped("key")};`,
    rethrowing(
      block("for (; input.pos < limit; tag = 0)", [
        fields.some((field) => valueTag(field) >>> 7 !== 0) ? TAKE_LONGER_TAG : `tag = ${TAKE_TAG};`,
        cases.length > 0 && block("switch (tag >>> 3)", cases),
        `if (!${links.runtime("takeUnknown")}(input, tag, message)) break;`,
      ]),
      `${links.runtime("failedRead")}(error, ${links.fields()}, tag, message${hasMaps ? ", key" : ""})`,
    ),
    missing.length > 0 && `if (${missing.join(" || ")}) input.mayBeIncomplete();`,
  ];
}

function hasIntegerKeys({ mapKey }: Field): boolean {
  return mapKey !== undefined && mapKey !== "string" && mapKey !== "bool";
}

class MergeEmitter {
  private readonly links: Links;

  constructor(links: Links) {
    this.links = links;
  }

  field(field: Field): Code {
    if (field.label === "map") return this.map(field);
    if (field.type === "message" && !field.group && this.links.isTrusted(field)) return this.plainMessage(field);
    const isList = field.label === "repeated";
    return [
      isList && isPackable(field.type) && when(`(tag & 7) === ${LENGTH}`, [this.packed(field), "continue;"]),
      `if (${this.mismatch(field)}) break;`,
      this.value(field),
    ];
  }

  /** The common nested message, whose protobuf framing takes one predictable branch. */
  private plainMessage(field: Field): Code {
    const schema = this.links.schema(field);
    return [
      `const isPlain = tag === ${valueTag(field)} && input.framing === undefined;`,
      "if (!isPlain && !input.holdsMessage(tag)) break;",
      `let ${this.links.untyped("child")} = ${this.mergeTarget(field, this.earlier(field))};`,
      when("isPlain", "input.enterPlain();", `child = input.enter(tag, ${schema}, child);`),
      `${schema}.mergeFrom(input, child);`,
      when("isPlain", "input.leavePlain(limit);", "input.leave(tag, limit);"),
      this.store(field, "child"),
    ];
  }

  private mergeTarget(field: Field, earlier: string | undefined): string {
    const fresh = `${this.links.schema(field)}.newMessage()`;
    return earlier === undefined ? fresh : `${earlier} ?? ${fresh}`;
  }

  private mismatch(field: Field): string {
    const isOther = this.isNot(wireTypeOf(field));
    if (field.type !== "message") return isOther;
    if (!field.group) return "!input.holdsMessage(tag)";
    return `${isOther} && (${this.isNot(REFERENCE)} || !input.holdsMessage(tag))`;
  }

  private isNot(wireType: number): string {
    return `(tag & 7) !== ${wireType}`;
  }

  private value(field: Field): Code {
    const { links } = this;
    if (field.type === "message") {
      const read = this.message(field, "tag", "limit", this.earlier(field), "child");
      return [read, this.store(field, "child")];
    }
    if (!field.enum?.closed) return this.store(field, this.take(field));
    return [
      `const value = ${this.take(field)};`,
      when(
        this.isDeclared(field),
        this.store(field, "value"),
        `${links.runtime("keepUnknownEnum")}(input, ${field.number}, value, message);`,
      ),
    ];
  }

  private isDeclared(field: Field): string {
    return `${this.links.runtime("declares")}(${this.links.enumType(field)}, value)`;
  }

  private take(field: Field): string {
    if (field.type === "string" && field.lenientUtf8) return `${this.links.runtime("takeLenientString")}(input)`;
    const call = `input.take${routineSuffix(field.type as ScalarType)}()`;
    if (field.type === "bool") return `${HAS_SHORT_VARINT} ? bytes[input.pos++] !== 0 : ${call}`;
    const isOwnByte = field.type === "int32" || field.type === "uint32" || field.type === "enum";
    return isOwnByte ? `${HAS_SHORT_VARINT} ? bytes[input.pos++] : ${call}` : call;
  }

  /** The message that an earlier occurrence of the field left, which this one merges into. */
  private earlier(field: Field): string | undefined {
    if (field.label === "repeated") return undefined;
    let held = readProperty(this.links, field.oneof ?? field.key);
    if (field.oneof !== undefined) {
      const chosen = property("message", field.oneof);
      held = `(${chosen}?.case === ${literal(field.key)} ? ${chosen}.value : undefined)`;
    }
    return field.conversion === undefined
      ? held
      : `(${held} == null ? undefined : ${this.links.runtime("reopen")}(${this.links.conversion(field)}, ${held}))`;
  }

  /** Reads a nested message into a new `child`, or into the `value` of a map's entry. */
  private message(
    field: Field,
    tag: string,
    limit: string,
    earlier: string | undefined,
    variable: "child" | "value",
  ): Code {
    const target = variable === "child" ? `const ${this.links.untyped(variable)}` : variable;
    const schema = this.links.schema(field);
    if (!this.links.isTrusted(field)) return `${target} = input.takeMessage(${tag}, ${schema}, ${earlier});`;
    return [
      `${target} = input.enter(${tag}, ${schema}, ${this.mergeTarget(field, earlier)});`,
      `${schema}.mergeFrom(input, ${variable});`,
      `input.leave(${tag}, ${limit});`,
    ];
  }

  private store(field: Field, wireValue: string): string {
    const value = this.fromWire(field, wireValue);
    if (field.oneof !== undefined) {
      return `${property("message", field.oneof)} = ${this.links.runtime("oneofCase")}(${literal(field.key)}, ${value});`;
    }
    if (field.typedArray) return this.appendTyped(field, `[${value}]`);
    if (field.label === "repeated") return this.appendBy("append", field, value);
    return `${property("message", field.key)} = ${value};`;
  }

  private appendBy(append: RuntimeName, field: Field, value: string): string {
    const list = readProperty(this.links, field.key);
    return `${property("message", field.key)} = ${this.links.runtime(append)}(${list}, ${value});`;
  }

  private appendTyped(field: Field, values: string): string {
    const { links } = this;
    const args = `${typedArrayOf(field).name}, ${readProperty(links, field.key)}, ${values}`;
    return `${property("message", field.key)} = ${links.runtime("appendTyped")}(${args});`;
  }

  private packed(field: Field): Code {
    const { links } = this;
    const { wireType, maxBytes } = scalarOf(field.type as ScalarType);
    if (field.typedArray && wireType !== VARINT) {
      return this.appendAll(field, `${links.runtime("takePackedArray")}(input, ${typedArrayOf(field).name})`);
    }
    const tuned = tunedPackedReader(field);
    if (tuned === undefined) {
      return [
        `const values = ${links.runtime("openPacked")}(input, ${wireType === VARINT ? 0 : maxBytes});`,
        `for (let i = 0; i < values.length; i++) values[i] = ${this.fromWire(field, this.take(field))};`,
        "input.limit = limit;",
        this.appendAll(field, "values"),
      ];
    }
    let values = `${links.runtime(runtimeNameOf(tuned))}(input)`;
    if (field.enum?.closed) {
      values = `${links.runtime("declaredOnly")}(input, ${field.number}, ${values}, ${links.enumType(field)}, message)`;
    }
    return this.appendAll(field, values);
  }

  /** An empty run leaves an extension without a key. */
  private appendAll(field: Field, values: string): Code {
    const run = field.extension ? "run" : values;
    const append = field.typedArray ? this.appendTyped(field, run) : this.appendBy("appendAll", field, run);
    return field.extension ? [`const run = ${values};`, when("run.length > 0", append)] : append;
  }

  private map(field: Field): Code {
    const { links } = this;
    const [keyField, valueField] = entryFields(field);
    const isMessage = field.type === "message";
    const isClosed = field.enum?.closed === true;
    const holdsValue = isMessage
      ? "entryTag >>> 3 === 2 && input.holdsMessage(entryTag)"
      : `entryTag === ${valueTag(valueField)}`;
    const takeValue = isMessage
      ? this.message(valueField, "entryTag", "entryLimit", "value", "value")
      : `value = ${this.take(valueField)};`;
    const store = this.storeEntry(field, `key ?? ${emitZero(keyField, links)}`);
    return [
      "key = undefined;",
      "if (!input.holdsMessage(tag)) break;",
      isClosed && "const start = input.pos;",
      `let ${links.untyped("value")}${isMessage ? "" : ` = ${emitZero(valueField, links)}`};`,
      "input.openFrame(tag);",
      block("for (const entryLimit = input.limit; input.pos < entryLimit; )", [
        `const entryTag = ${TAKE_TAG};`,
        `if (entryTag === ${valueTag(keyField)}) key = ${this.take(keyField)};`,
        [`else if (${holdsValue}) {`, indent(takeValue), "} else if (input.endsMessage(entryTag)) break;"],
        "else input.skipValue(entryTag);",
      ]),
      "input.closeFrame(tag, limit);",
      isMessage &&
        when("value === undefined", [
          "input.countObject();",
          `value = ${emitZero(valueField, links)};`,
          "input.mayBeIncomplete();",
        ]),
      isClosed
        ? when(this.isDeclared(field), store, `${links.runtime("keepUnknown")}(input, tag, start, message);`)
        : store,
    ];
  }

  private storeEntry(field: Field, key: string): Code {
    const map = property("message", field.key);
    const value = this.fromWire(field, "value");
    const held = readProperty(this.links, field.key);
    const ensureMap = held === map ? `${map} ??= {};` : `${map} = ${held} ?? {};`;
    if (field.mapKey === "string") return [ensureMap, `${this.links.runtime("setEntry")}(${map}, ${key}, ${value});`];
    if (!hasIntegerKeys(field)) return [ensureMap, `${map}[String(${key})] = ${value};`];
    const index = is64Bit(field.mapKey as ScalarType) ? `${this.links.runtime("propertyKey")}(${key})` : key;
    return [ensureMap, `${map}[${this.links.runtime("boundedKey")}(${map}, ${index}, size)] = ${value};`];
  }

  private fromWire(field: Field, value: string): string {
    return field.conversion === undefined ? value : `${this.links.conversion(field)}.fromWire(${value}, input.pos)`;
  }
}
