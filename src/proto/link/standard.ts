// The standard options, as the built-in descriptor.proto defines them, whether or not a file imports it.
import { Declarations } from "../../descriptor/declarations.js";
import type { FileProto } from "../../descriptor/protos.js";
import { Registry } from "../../descriptor/registry.js";
import { decode } from "../../formats/decode.js";
import { SchemaError } from "../../schema/schema-error.js";
import { type Element, type Kind, LinkedFile, type StandardOptions } from "./element.js";
import { attachReferences } from "./references.js";
import type { Settings } from "./settings.js";
import { Symbols } from "./symbols.js";

/** For each kind of element: its options' type, its number in `OptionTargetType`, and what errors call it. */
export const TARGETS = {
  file: { typeName: "google.protobuf.FileOptions", number: 1, noun: "a file" },
  range: { typeName: "google.protobuf.ExtensionRangeOptions", number: 2, noun: "an extension range" },
  message: { typeName: "google.protobuf.MessageOptions", number: 3, noun: "a message" },
  field: { typeName: "google.protobuf.FieldOptions", number: 4, noun: "a field" },
  oneof: { typeName: "google.protobuf.OneofOptions", number: 5, noun: "a oneof" },
  enum: { typeName: "google.protobuf.EnumOptions", number: 6, noun: "an enum" },
  enumValue: { typeName: "google.protobuf.EnumValueOptions", number: 7, noun: "an enum's value" },
  service: { typeName: "google.protobuf.ServiceOptions", number: 8, noun: "a service" },
  method: { typeName: "google.protobuf.MethodOptions", number: 9, noun: "a method" },
} as const;

export function targetOf(kind: Kind): (typeof TARGETS)[keyof typeof TARGETS] {
  return TARGETS[kind as keyof typeof TARGETS];
}

const DESCRIPTOR_PROTO = "google/protobuf/descriptor.proto";

interface Linked {
  readonly file: LinkedFile;
  readonly registry: Registry;
  readonly optionTypes: ReadonlyMap<string, Element<"message">>;
}

/** Decodes and links descriptor.proto on first use, which files that have no options never make. */
export class Standard implements StandardOptions {
  private readonly loadBuiltin: (name: string) => FileProto | undefined;
  private knownLinked: Linked | undefined;

  constructor(loadBuiltin: (name: string) => FileProto | undefined) {
    this.loadBuiltin = loadBuiltin;
  }

  get file(): LinkedFile {
    return this.linked.file;
  }

  get registry(): Registry {
    return this.linked.registry;
  }

  optionsType(kind: Kind): Element<"message"> {
    return this.linked.optionTypes.get(kind) as Element<"message">;
  }

  read(kind: Kind, options: Uint8Array): Settings {
    return decode(this.registry.message<Settings>(targetOf(kind).typeName), options, { discardUnknown: true });
  }

  private get linked(): Linked {
    this.knownLinked ??= this.link();
    return this.knownLinked;
  }

  private link(): Linked {
    const proto = this.loadBuiltin(DESCRIPTOR_PROTO);
    if (proto === undefined) throw new SchemaError(`${DESCRIPTOR_PROTO} is not built in`);
    const symbols = new Symbols();
    const file = new LinkedFile(proto, this);
    symbols.declare(file);
    attachReferences(file, symbols);
    const optionTypes = new Map(
      Object.entries(TARGETS).map(([kind, { typeName }]) => [kind, symbols.find(typeName) as Element<"message">]),
    );
    const declarations = new Declarations();
    declarations.add(proto);
    return { file, optionTypes, registry: new Registry(declarations, { engine: "interpreter" }) };
  }
}
