import { entryFields, holdsNull, isCollection } from "../schema/field.js";
import { keyOrderOf } from "../schema/maps.js";
import { isFloating, type MapKeyType, routineSuffix, SCALARS, type ScalarType, scalarOf } from "../schema/scalars.js";
import type { Field } from "../schema/schema.js";
import { UNKNOWN_KEY } from "../schema/unknown.js";
import { messageCheckOf } from "../schema/well-known.js";
import { checkMessage } from "../wire/check.js";
import { putVarint32, varint32Size } from "../wire/put.js";
import { VARINT } from "../wire/wire-type.js";
import { isSparse, slotsOf } from "./gather.js";
import { isBoundedScalar, opensOneof, runsOf } from "./runs.js";
import {
  block,
  type Code,
  indent,
  type Links,
  literal,
  readProperty,
  rethrowing,
  runtimeNameOf,
  when,
} from "./source.js";
import { lengthTag, valueTag, wireTypeOf } from "./tags.js";

/** Each turn of a gathering loop carries every local, so beyond this many an array takes their place. */
const MAX_GATHERED_LOCALS = 32;

/** The body of `writeTo(output, message)`. `key` and `at` say where it is, for the path of an error. */
export function emitWriteTo(typeName: string, fields: readonly Field[], links: Links): Code {
  const emitter = new WriteEmitter(fields, links);
  const hasCollections = fields.some(isCollection);
  const writeUnknown = `${links.runtime("writeUnknown")}(output, value);`;
  return [
    emitter.checkMessage(typeName),
    emitter.gather(),
    'let key = "";',
    hasCollections && `let ${links.untyped("at")};`,
    `let ${links.untyped("value")};`,
    rethrowing(
      [
        runsOf(fields).map((run) => emitter.run(run)),
        `value = ${emitter.read(UNKNOWN_KEY)};`,
        when("value != null", [`key = ${literal(UNKNOWN_KEY)};`, writeUnknown]),
      ],
      `${links.runtime("failedWrite")}(error, key${hasCollections ? ", at" : ""})`,
    ),
  ];
}

function maxBytes(field: Field): number {
  return scalarOf(field.type as ScalarType).maxBytes;
}

function memoryOf(field: Field): "bytes" | "view" {
  return wireTypeOf(field) === VARINT ? "bytes" : "view";
}

class WriteEmitter {
  private readonly fields: readonly Field[];
  private readonly links: Links;
  /** Where each property is held, when they are gathered first. */
  private readonly locals = new Map<string, string>();
  /** Few of a wide type's fields are set at once, so it reserves room for each one that is, and not for runs. */
  private readonly isWide: boolean;

  constructor(fields: readonly Field[], links: Links) {
    this.fields = fields;
    this.links = links;
    this.isWide = isSparse(fields) && fields.length > MAX_GATHERED_LOCALS;
    if (!isSparse(fields)) return;
    for (const [key, slot] of slotsOf(fields)) {
      this.locals.set(key, this.isWide ? `values[${slot}]` : `value${slot}`);
    }
  }

  checkMessage(typeName: string): string {
    const check = messageCheckOf(typeName);
    if (check !== checkMessage) return `message = ${this.links.runtime(runtimeNameOf(check))}(message);`;
    const isUnusual = "message?.constructor !== Object";
    if (this.locals.size === 0) return `if (${isUnusual}) ${this.links.runtime("checkMessage")}(message);`;
    return `if (${isUnusual}) message = ${this.links.runtime("enumerable")}(message, ${this.links.fields()});`;
  }

  gather(): Code {
    if (this.locals.size === 0) return false;
    if (this.isWide) return `const values = ${this.links.runtime("gather")}(message, ${this.links.fields()});`;
    const cases = [...this.locals].map(([key, local]) => `case ${literal(key)}: ${local} = message[name]; break;`);
    return [
      `let ${[...this.locals.values()].join(", ")};`,
      block("for (const name in message)", block("switch (name)", cases)),
    ];
  }

  read(key: string): string {
    return this.locals.get(key) ?? readProperty(this.links, key);
  }

  run(run: Field[]): Code {
    const [first] = run;
    if (first.oneof !== undefined) return this.oneof(first.oneof, run);
    if (isBoundedScalar(first) && !this.isWide) return this.scalars(run);
    if (first.mapKey !== undefined) return this.ifSet(first, this.map(first, first.mapKey));
    if (first.label === "repeated") return this.ifSet(first, this.list(first));
    return run.map((field) => this.singular(field, this.value(field, "value")));
  }

  private scalars(run: Field[]): Code {
    const room = run.reduce((sum, field) => sum + varint32Size(valueTag(field)) + maxBytes(field), 0);
    const memories = new Set(["bytes", ...run.map(memoryOf)]);
    return [
      "{",
      indent([
        `let pos = output.limit - output.pos >= ${room} ? output.pos : output.reserve(${room});`,
        `const { ${[...memories].join(", ")} } = output;`,
        run.map((field) => this.singular(field, [tagBytes(field), this.putInline(field, "value")])),
        "output.pos = pos;",
      ]),
      "}",
    ];
  }

  private ifSet(field: Field, body: Code, alsoIf?: string): Code {
    const isSet = holdsNull(field) ? "value !== undefined" : "value != null";
    const key = `key = ${literal(field.key)};`;
    return [
      `value = ${this.read(field.key)};`,
      when(
        alsoIf === undefined ? isSet : `${isSet} && ${alsoIf}`,
        [key, body],
        field.label === "required" && [key, "output.missingRequired();"],
      ),
    ];
  }

  private singular(field: Field, write: Code): Code {
    const convert = field.conversion !== undefined && `value = ${this.toWire(field, "value")};`;
    if (field.label !== "implicit") return this.ifSet(field, [convert, write]);
    // A test that can throw must follow the setting of `key`.
    if (convert || field.type === "bytes") return this.ifSet(field, [convert, when(this.isNonZero(field), write)]);
    return this.ifSet(field, write, this.isNonZero(field));
  }

  /** True of any wrong value too, so that it goes on to be refused. */
  private isNonZero(field: Field): string {
    const { zero } = scalarOf(field.type as ScalarType);
    if (typeof zero === "object") return `${this.links.runtime("checkBytes")}(value).length > 0`;
    if (typeof zero === "bigint") return "value !== 0n && value !== 0";
    if (isFloating(field.type)) return "!Object.is(value, 0)";
    return `value !== ${literal(zero)}`;
  }

  private oneof(oneof: string, run: Field[]): Code {
    const cases = run.map((field) =>
      block(`case ${literal(field.key)}:`, [
        `key = ${literal(field.key)};`,
        this.element(field, "value.value"),
        "break;",
      ]),
    );
    const isFirst = opensOneof(this.fields, run);
    const check = `${this.links.runtime("checkCase")}(${this.links.fields()}, key, value);`;
    return [
      `value = ${this.read(oneof)};`,
      block(
        "if (value != null)",
        block("switch (value.case)", [cases, isFirst && ["default:", indent([`key = ${literal(oneof)};`, check])]]),
      ),
    ];
  }

  private list(field: Field): Code {
    const each = block("for (at = 0; at < list.length; at++)", this.element(field, "list[at]"));
    return [
      `const ${this.links.untyped("list")} = Array.isArray(value) ? value : ${this.links.runtime("checkList")}(value);`,
      field.packed ? when("list.length > 0 && output.framing === undefined", this.packed(field), each) : each,
      "at = undefined;",
    ];
  }

  private packed(field: Field): Code {
    const memory = memoryOf(field);
    return [
      `const opened = output.openLength(output.putTag(${lengthTag(field)}));`,
      block("for (at = 0; at < list.length; )", [
        `const stop = ${this.links.runtime("reserveRun")}(output, at, list.length, ${maxBytes(field)});`,
        `const { ${memory} } = output;`,
        "let { pos } = output;",
        block("for (; at < stop; at++)", [
          `const item = ${this.toWire(field, "list[at]")};`,
          this.putInline(field, "item"),
        ]),
        "output.pos = pos;",
      ]),
      "output.closeLength(opened);",
    ];
  }

  private map(field: Field, keyType: MapKeyType): Code {
    const { links } = this;
    const [keyField, valueField] = entryFields(field);
    const native = typeof SCALARS[keyType].zero as "string" | "number" | "bigint" | "boolean";
    const key = native === "string" ? "at" : `${links.runtime(`${native}Key`)}(at)`;
    const order = links.runtime(runtimeNameOf(keyOrderOf(keyType)));
    return [
      `const ${links.untyped("map")} = ${links.runtime("checkMap")}(value, ${literal(keyType)});`,
      block(`for (at of ${links.runtime("mapKeys")}(map, output.deterministic && ${order}))`, [
        `const entry = output.openFrame(${lengthTag(field)});`,
        this.value(keyField, key, "keyPos"),
        this.element(valueField, "map[at]"),
        `output.closeFrame(${lengthTag(field)}, entry);`,
      ]),
      "at = undefined;",
    ];
  }

  /** Writes one value as a message holds it. */
  private element(field: Field, held: string): Code {
    if (field.type !== "message") return this.value(field, this.toWire(field, held));
    return [`const ${this.links.untyped("child")} = ${this.toWire(field, held)};`, this.value(field, "child")];
  }

  /** Writes a tag and one value of the field's protobuf type. For a message, `value` must be a variable. */
  private value(field: Field, value: string, pos = "pos"): Code {
    const tag = valueTag(field);
    if (field.type === "string" || field.type === "bytes") return `output.${field.type}Field(${tag}, ${value});`;
    if (field.type !== "message") {
      const put = this.put(field, `output.${memoryOf(field)}`, value, pos);
      return [`const ${pos} = output.putTag(${tag});`, `output.pos = ${put};`];
    }
    const schema = this.links.schema(field);
    if (!this.links.isTrusted(field)) return `output.messageField(${tag}, ${schema}, ${value});`;
    return [
      `const opened = output.enter(${tag}, ${value});`,
      block("if (opened >= 0)", [`${schema}.writeTo(output, ${value});`, `output.leave(${tag}, opened);`]),
    ];
  }

  /** Advances the local `pos` over the variable `value`. The most common values take no call. */
  private putInline(field: Field, value: string): Code {
    const call = `pos = ${this.put(field, memoryOf(field), value)};`;
    if (field.type === "bool") return when(`typeof ${value} === "boolean"`, `bytes[pos++] = ${value} ? 1 : 0;`, call);
    if (field.packed && isFloating(field.type)) {
      const bytes = maxBytes(field);
      const fits = field.type === "float" ? ` && ${value} > -1e38 && ${value} < 1e38` : "";
      return when(
        `typeof ${value} === "number"${fits}`,
        [`view.setFloat${8 * bytes}(pos, ${value}, true);`, `pos += ${bytes};`],
        call,
      );
    }
    if (field.type !== "int32" && field.type !== "uint32") return call;
    const oneByte = `bytes[pos++] = ${value};`;
    if (!field.packed) return when(`typeof ${value} === "number" && (${value} & 0x7f) === ${value}`, oneByte, call);
    return [
      `if (typeof ${value} !== "number" || (${value} & 0x3fff) !== ${value}) ${call}`,
      `else if (${value} < 0x80) ${oneByte}`,
      block("else", [`bytes[pos++] = ${value} | 0x80;`, `bytes[pos++] = ${value} >> 7;`]),
    ];
  }

  private put(field: Field, memory: string, value: string, pos = "pos"): string {
    const { links } = this;
    if (field.type === "enum")
      return `${links.runtime("putEnum")}(${memory}, ${pos}, ${value}, ${links.enumType(field)})`;
    const put = `put${routineSuffix(field.type as ScalarType)}` as "putInt32";
    return `${links.runtime(put)}(${memory}, ${pos}, ${value})`;
  }

  private toWire(field: Field, held: string): string {
    return field.conversion === undefined ? held : `${this.links.conversion(field)}.toWire(${held})`;
  }
}

function tagBytes(field: Field): Code {
  const bytes = new Uint8Array(5);
  const length = putVarint32(bytes, 0, valueTag(field));
  return Array.from(bytes.subarray(0, length), (byte) => `bytes[pos++] = ${byte};`);
}
