// The standard options, as the built-in descriptor.proto defines them, whether or not a file imports it.
import { Declarations } from "../../descriptor/declarations.js";
import type { FileProto } from "../../descriptor/protos.js";
import { Registry } from "../../descriptor/registry.js";
import { decode } from "../../formats/decode.js";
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

export function isLite(file: LinkedFile): boolean {
  const LITE_RUNTIME = 3;
  return file.root.settings.optimizeFor === LITE_RUNTIME;
}

export class Standard implements StandardOptions {
  readonly file: LinkedFile;
  readonly registry: Registry;
  private readonly optionTypes = new Map<string, Element<"message">>();

  constructor(descriptorProto: FileProto) {
    const symbols = new Symbols();
    this.file = new LinkedFile(descriptorProto, this);
    symbols.declare(this.file);
    attachReferences(this.file, symbols);
    for (const [kind, { typeName }] of Object.entries(TARGETS)) {
      this.optionTypes.set(kind, symbols.find(typeName) as Element<"message">);
    }
    const declarations = new Declarations();
    declarations.add(descriptorProto);
    this.registry = new Registry(declarations, { engine: "interpreter" });
  }

  optionsType(kind: Kind): Element<"message"> {
    return this.optionTypes.get(kind) as Element<"message">;
  }

  read(kind: Kind, options: Uint8Array): Settings {
    return decode(this.registry.message<Settings>(targetOf(kind).typeName), options, { discardUnknown: true });
  }
}
