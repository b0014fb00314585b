// protoc writes each type's name in full, after a dot. Other tools leave it as the .proto file had it.
import { SchemaError } from "../schema/schema-error.js";
import { optionsOf } from "./options.js";
import { type FieldProto, type FileProto, Label, MAX_PACKAGE_PARTS, type MessageProto } from "./protos.js";

/** A package, a message or an enum. */
interface Scope {
  /** With its leading dot. The root's is empty. */
  readonly fullName: string;
  readonly outer: Scope | undefined;
  readonly members: Map<string, Scope>;
  /** Undefined for a package. */
  file?: FileProto;
  /** For a map's entry, its name as `simplified` gives it. */
  entryName?: string;
}

/** Makes each relative name full, in place. One that means nothing stays as it is, for `checkReferences` to report. */
export function qualifyNames(files: readonly FileProto[]): void {
  const root: Scope = { fullName: "", outer: undefined, members: new Map() };
  const filesByName = new Map(files.toReversed().map((file) => [file.name, file]));
  const packages = new Map([...filesByName.values()].map((file) => [file, declareFile(file, root)]));
  for (const [file, scope] of packages) new FileQualifier(file, filesByName).qualifyFile(scope);
}

function memberOf(outer: Scope, name: string): Scope {
  const scope = outer.members.get(name) ?? { fullName: `${outer.fullName}.${name}`, outer, members: new Map() };
  outer.members.set(name, scope);
  return scope;
}

/** Gives the file's package. */
function declareFile(file: FileProto, root: Scope): Scope {
  const parts = file.package ? file.package.split(".") : [];
  if (parts.length > MAX_PACKAGE_PARTS) {
    throw new SchemaError(`a package's name can have at most ${MAX_PACKAGE_PARTS} parts`, { file: file.name });
  }
  const scope = parts.reduce(memberOf, root);
  declareTypes(file, scope, file, file.messageType);
  return scope;
}

function declareTypes(file: FileProto, scope: Scope, owner: FileProto | MessageProto, messages: MessageProto[]): void {
  for (const { name } of owner.enumType) memberOf(scope, name).file = file;
  for (const message of messages) {
    const inner = memberOf(scope, message.name);
    inner.file = file;
    if (optionsOf("message", message).mapEntry) inner.entryName = simplified(message.name);
    declareTypes(file, inner, message, message.nestedType);
  }
}

function simplified(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

/** protobufjs calls the entry of the map `item` just `Item`, which must not hide a message of that name. */
function isEntryOf({ entryName, outer }: Scope, scope: Scope, field: FieldProto | undefined): boolean {
  if (outer !== scope || field?.label !== Label.repeated) return false;
  return entryName === simplified(field.name) || entryName === simplified(`${field.name}Entry`);
}

class FileQualifier {
  private readonly file: FileProto;
  private readonly filesByName: ReadonlyMap<string, FileProto>;
  private knownVisible: Set<FileProto | undefined> | undefined;

  constructor(file: FileProto, filesByName: ReadonlyMap<string, FileProto>) {
    this.file = file;
    this.filesByName = filesByName;
  }

  qualifyFile(scope: Scope): void {
    const { extension, messageType, service } = this.file;
    this.qualifyScope(scope, extension, messageType);
    for (const method of service.flatMap(({ method }) => method)) {
      method.inputType = this.fullNameOf(method.inputType, scope);
      method.outputType = this.fullNameOf(method.outputType, scope);
    }
  }

  private qualifyScope(scope: Scope, fields: FieldProto[], messages: MessageProto[]): void {
    for (const field of fields) {
      if (field.typeName !== undefined) field.typeName = this.fullNameOf(field.typeName, scope, field);
      if (field.extendee !== undefined) field.extendee = this.fullNameOf(field.extendee, scope);
    }
    for (const { name, field, extension, nestedType } of messages) {
      this.qualifyScope(memberOf(scope, name), [...field, ...extension], nestedType);
    }
  }

  /** The innermost type that the file imports, or else the innermost of all, since not every tool lists imports. */
  private fullNameOf(name: string, from: Scope, field?: FieldProto): string {
    if (name[0] === ".") return name;
    const parts = name.split(".");
    const matches: Scope[] = [];
    for (let scope: Scope | undefined = from; scope !== undefined; scope = scope.outer) {
      const type = parts.reduce<Scope | undefined>((outer, part) => outer?.members.get(part), scope);
      if (type?.file === undefined) continue;
      if (type.entryName === undefined || isEntryOf(type, from, field)) matches.push(type);
    }
    const imported = matches.length > 1 ? matches.find(({ file }) => this.visibleFiles.has(file)) : undefined;
    return (imported ?? matches.at(0))?.fullName ?? name;
  }

  private get visibleFiles(): Set<FileProto | undefined> {
    if (this.knownVisible === undefined) {
      const files = new Set(this.file.dependency.map((name) => this.filesByName.get(name)));
      for (const file of files) {
        for (const index of file?.publicDependency ?? [])
          files.add(this.filesByName.get(file?.dependency[index] ?? ""));
      }
      this.knownVisible = files.add(this.file);
    }
    return this.knownVisible;
  }
}
