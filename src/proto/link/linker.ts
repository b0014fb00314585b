import { Edition } from "../../descriptor/features.js";
import type { FileProto } from "../../descriptor/protos.js";
import type { ParsedFile } from "../parsed-file.js";
import { checkEnum } from "./check-enum.js";
import { ExtensionRules } from "./check-extensions.js";
import { checkFeatures } from "./check-features.js";
import { checkField } from "./check-field.js";
import { checkLiteImports, checkLiteService } from "./check-lite.js";
import { checkMessage } from "./check-message.js";
import { checkSupportDeclared } from "./check-support.js";
import { defaultValueOf } from "./default-value.js";
import { type Element, LinkedFile } from "./element.js";
import { Literals } from "./literals.js";
import { OptionWriter } from "./option-bytes.js";
import { ElementOptions } from "./options.js";
import { attachReferences, resolveReferences } from "./references.js";
import { Resolver } from "./resolver.js";
import type { Standard } from "./standard.js";
import { Symbols } from "./symbols.js";

/** Links a set of files, each after its imports. It is of no further use once it has thrown. */
export class Linker {
  private readonly standard: Standard;
  private readonly files = new Map<string, LinkedFile>();
  private readonly symbols = new Symbols();
  private readonly literals = new Literals(this.symbols);
  private readonly writer = new OptionWriter();
  private readonly extensions = new ExtensionRules();

  constructor(standard: Standard) {
    this.standard = standard;
  }

  /** Adds a file that is complete. */
  addLinked(proto: FileProto): void {
    const file = this.declare(proto);
    attachReferences(file, this.symbols);
    this.literals.add(file);
  }

  /** Completes `parsed.proto` in place. */
  link(parsed: ParsedFile): void {
    const { proto } = parsed;
    const file = this.declare(proto, parsed);
    const imports = this.named(proto.dependency);
    const resolver = new Resolver(file, imports);
    resolveReferences(file, resolver);
    const optionImports = this.named(proto.optionDependency);
    const tools = {
      resolver: optionImports.length === 0 ? resolver : new Resolver(file, [...imports, ...optionImports]),
      literals: this.literals,
      writer: this.writer,
    };
    const options: ElementOptions[] = [];
    for (const element of file.elements) {
      const statements = parsed.options.get(element.proto);
      if (statements !== undefined) options.push(new ElementOptions(element, statements, tools));
      if (!element.is("field")) continue;
      const constant = parsed.defaults.get(element.proto);
      if (constant !== undefined) element.proto.defaultValue = defaultValueOf(element, constant);
    }
    for (const each of options) each.set("standard");
    checkLiteImports(file, imports);
    // Custom options come last, so that a literal's schema is made only of types that were found valid.
    for (const element of file.elements) this.check(element);
    this.literals.add(file);
    for (const each of options) each.set("custom");
    file.source = undefined;
  }

  private declare(proto: FileProto, source?: ParsedFile): LinkedFile {
    const file = new LinkedFile(proto, this.standard, source);
    this.symbols.declare(file);
    for (const imported of this.named(proto.publicDependency.map((index) => proto.dependency[index]))) {
      file.publicImports.push(imported);
    }
    this.files.set(proto.name, file);
    return file;
  }

  private named(names: readonly string[]): LinkedFile[] {
    return names.flatMap((name) => this.files.get(name) ?? []);
  }

  private check(element: Element): void {
    if (element.is("field")) {
      checkField(element);
      if (element.extendee !== undefined) this.extensions.check(element, element.extendee);
    } else if (element.is("message")) {
      checkMessage(element);
      if (element.proto.extensionRange.length > 0) this.extensions.extendee(element);
    } else if (element.is("enum")) {
      checkEnum(element);
    } else if (element.is("service")) {
      checkLiteService(element);
    }
    checkSupportDeclared(element);
    if (element.file.edition >= Edition["2023"]) checkFeatures(element);
  }
}
