// The linker's view of a file: a tree of its declarations, each around its descriptor.
import { editionOf, fileFeatures } from "../../descriptor/features.js";
import type { FeatureSet, HasOptions } from "../../descriptor/options.js";
import type * as protos from "../../descriptor/protos.js";
import type { Registry } from "../../descriptor/registry.js";
import type { SchemaError } from "../../schema/schema-error.js";
import { errorAt, type ParsedFile, type Places } from "../parsed-file.js";
import type { Settings } from "./settings.js";

interface Protos {
  package: HasOptions;
  file: protos.FileProto;
  message: protos.MessageProto;
  field: protos.FieldProto;
  oneof: protos.OneofProto;
  range: protos.RangeProto;
  enum: protos.EnumProto;
  enumValue: protos.EnumValueProto;
  service: protos.ServiceProto;
  method: protos.MethodProto;
}

export type Kind = keyof Protos;

/** The standard options, as the built-in descriptor.proto defines them. */
export interface StandardOptions {
  readonly file: LinkedFile;
  readonly registry: Registry;
  optionsType(kind: Kind): Element<"message">;
  read(kind: Kind, options: Uint8Array): Settings;
}

const NO_SETTINGS: Settings = {};

export class Element<K extends Kind = Kind> {
  readonly kind: K;
  readonly name: string;
  readonly proto: Protos[K];
  /** For a package, the first file that named it. */
  readonly file: LinkedFile;
  /** The package, message or service in which it has its name. Only the root package has none. */
  readonly scope: Element | undefined;
  /** What it was written in, and inherits features from. */
  readonly parent: Element | undefined;
  members: Map<string, Element> | undefined = undefined;
  /** A field's message or enum. */
  type: Element<"message"> | Element<"enum"> | undefined = undefined;
  extendee: Element<"message"> | undefined = undefined;
  private knownName: string | undefined = undefined;
  private knownSettings: Settings | undefined = undefined;
  private knownFeatures: FeatureSet | undefined = undefined;

  constructor(kind: K, name: string, proto: Protos[K], file: LinkedFile, scope?: Element, parent?: Element) {
    this.kind = kind;
    this.name = name;
    this.proto = proto;
    this.file = file;
    this.scope = scope;
    this.parent = parent;
  }

  is<Wanted extends Kind>(kind: Wanted): this is Element<Wanted> {
    return (this.kind as Kind) === kind;
  }

  get fullName(): string {
    this.knownName ??= this.scope?.name ? `${this.scope.fullName}.${this.name}` : this.name;
    return this.knownName;
  }

  /** The standard options. Neither these nor the features may be read before those options are set. */
  get settings(): Settings {
    const { options } = this.proto;
    if (options === undefined) return NO_SETTINGS;
    this.knownSettings ??= this.file.standard.read(this.kind, options);
    return this.knownSettings;
  }

  get features(): FeatureSet {
    if (this.knownFeatures === undefined) {
      const outer = this.parent?.features ?? fileFeatures(this.file.proto);
      const own = this.settings.features;
      this.knownFeatures = own === undefined ? outer : { ...outer, ...own };
    }
    return this.knownFeatures;
  }

  error(part: keyof Places, reason: string): SchemaError {
    return this.file.error(this.proto, part, reason);
  }

  /** Points at the statement that sets a standard option, or the literal that holds it. */
  optionError(path: readonly string[], reason: string): SchemaError {
    const statements = this.file.source?.options.get(this.proto);
    const statement = statements?.find(({ name }) => name.every((part, i) => part.name === path[i]));
    return statement === undefined ? this.error("name", reason) : this.file.errorAt(statement.at, reason);
  }
}

export class LinkedFile {
  readonly proto: protos.FileProto;
  readonly edition: number;
  readonly standard: StandardOptions;
  /** Undefined for a built-in file, and let go once the file is linked. */
  source: ParsedFile | undefined;
  /** The file's own element comes first, and each other after its parent. */
  readonly elements: Element[] = [];
  readonly publicImports: LinkedFile[] = [];

  constructor(proto: protos.FileProto, standard: StandardOptions, source?: ParsedFile) {
    this.proto = proto;
    this.edition = editionOf(proto);
    this.standard = standard;
    this.source = source;
  }

  get root(): Element {
    return this.elements[0];
  }

  error(proto: object, part: keyof Places, reason: string): SchemaError {
    return this.errorAt(this.source?.places.get(proto)?.[part] ?? 0, reason);
  }

  errorAt(index: number, reason: string): SchemaError {
    return errorAt(this.source ?? { name: this.proto.name, text: "" }, index, reason);
  }
}
