// Message literals, which are in the text format.
import { Declarations } from "../../descriptor/declarations.js";
import { Utf8Validation } from "../../descriptor/features.js";
import type { FieldProto, FileProto, MessageProto } from "../../descriptor/protos.js";
import { Registry } from "../../descriptor/registry.js";
import { parseRange } from "../../formats/text/parser.js";
import { getField, schemaOf } from "../../schema/field.js";
import { SCALARS } from "../../schema/scalars.js";
import type { AnyMessage, Field, Schema } from "../../schema/schema.js";
import type { TypeLookup } from "../../schema/type-lookup.js";
import { DecodeError } from "../../wire/errors.js";
import { encoder, readLenientUtf8 } from "../../wire/text.js";
import type { Constant, ParsedFile } from "../parsed-file.js";
import type { Element, LinkedFile } from "./element.js";
import type { Resolver } from "./resolver.js";
import type { Symbols } from "./symbols.js";

export interface Literal {
  readonly schema: Schema;
  readonly message: AnyMessage;
}

/** Is told of a field that has a value. `key` holds the field numbers that lead to it. */
type FieldVisitor = (field: Element<"field">, value: unknown, key: string) => void;

export class Literals {
  private readonly symbols: Symbols;
  private readonly declarations = new Declarations();
  private readonly registry = new Registry(this.declarations, { engine: "interpreter" });
  /** Most sets of files have no literal, so files reach the registry only when there is one. */
  private readonly waiting: LinkedFile[] = [];

  constructor(symbols: Symbols) {
    this.symbols = symbols;
  }

  /** The file's standard options must be set, since they shape its schemas. */
  add(file: LinkedFile): void {
    this.waiting.push(file);
  }

  parse(type: Element, value: Constant & { kind: "message" }, file: LinkedFile, resolver: Resolver): Literal {
    const { text } = file.source as ParsedFile;
    const schema = this.schemaOf(type);
    const range = { text, start: value.start, end: value.end, protoComments: true };
    const registry = this.lookup(type, resolver);
    try {
      return { schema, message: parseRange(schema, range, schema.newMessage() as AnyMessage, { registry }) };
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      const index = readLenientUtf8(encoder.encode(text).subarray(0, error.offset)).length;
      throw file.errorAt(index, `${error.path}: ${error.reason.split("\n")[0]}`);
    }
  }

  private schemaOf(type: Element): Schema {
    const { standard } = type.file;
    return (type.file === standard.file ? standard.registry : this.current()).message(type.fullName);
  }

  eachField(type: Element, { schema, message }: Literal, prefix: string, visit: FieldVisitor): void {
    for (const field of schema.fields ?? []) {
      const values = valuesOf(message, field);
      if (values.length === 0) continue;
      const element = field.extension ? this.symbols.find(field.name) : type.members?.get(field.name);
      if (!element?.is("field")) continue;
      const key = `${prefix}.${field.number}`;
      for (const value of values) {
        visit(element, value, key);
        if (element.type?.kind !== "message") continue;
        this.eachField(element.type, { schema: schemaOf(field), message: value as AnyMessage }, key, visit);
      }
    }
  }

  private current(): Registry {
    for (const file of this.waiting.splice(0)) this.declarations.add(withRawStrings(file));
    return this.registry;
  }

  /** A literal may name what its file can see, relative to the literal's type. */
  private lookup(type: Element, resolver: Resolver): TypeLookup {
    const from = this.symbols.find(type.fullName) ?? type;
    return {
      findMessage: (name) => resolver.find(`.${name}`, from) && this.current().findMessage(name),
      findExtension: (name) => {
        const found = resolver.find(name, from) ?? resolver.find(`.${name}`, from);
        return found && this.current().findExtension(found.fullName);
      },
      extensionsOf: (typeName) => this.current().extensionsOf(typeName),
    };
  }
}

/** A string that need not be UTF-8 is read as bytes, so that it is written as it was given. */
function withRawStrings({ proto, elements }: LinkedFile): FileProto {
  const raw = new Set<object>();
  for (const element of elements) {
    if (!element.is("field") || element.proto.type !== SCALARS.string.descriptorType) continue;
    const isMapKey = element.proto.number === 1 && element.scope?.settings.mapEntry;
    if (element.features.utf8Validation === Utf8Validation.none && !isMapKey) raw.add(element.proto);
  }
  if (raw.size === 0) return proto;
  const copyField = (field: FieldProto): FieldProto => {
    const { defaultValue: _, ...rest } = field;
    return raw.has(field) ? { ...rest, type: SCALARS.bytes.descriptorType } : field;
  };
  const copyMessage = (message: MessageProto): MessageProto => ({
    ...message,
    field: message.field.map(copyField),
    extension: message.extension.map(copyField),
    nestedType: message.nestedType.map(copyMessage),
  });
  return { ...proto, messageType: proto.messageType.map(copyMessage), extension: proto.extension.map(copyField) };
}

function valuesOf(message: AnyMessage, field: Field): readonly unknown[] {
  const value = getField(message, field);
  if (value === undefined || field.label === "map") return [];
  if (field.label === "repeated") return value as unknown[];
  const isZero = field.label === "implicit" && (value instanceof Uint8Array ? value.length === 0 : !value);
  return isZero ? [] : [value];
}
