import { schemaOf } from "../schema/field.js";
import { isModelSchema } from "../schema/model-schema.js";
import type { Field } from "../schema/schema.js";
import { emitMergeFrom } from "./emit-merge.js";
import { emitNewMessage } from "./emit-new.js";
import { emitWriteTo } from "./emit-write.js";
import type { Engine, Model } from "./engine.js";
import { block, type Code, type Links, lines, RUNTIME, type RuntimeName } from "./source.js";

/** Runs the emitter's code with `new Function`. */
export const compiler: Engine = {
  newMessage: (model) =>
    compile(model, (links, name) => [
      block(`function Message()`, emitNewMessage(model.fields, links)),
      `${links.runtime("plainConstructor")}(Message);`,
      `return function new${name}() { return new Message(); };`,
    ]),
  writeTo: (model) =>
    compile(model, (links, name) =>
      block(`return function write${name}(output, message)`, emitWriteTo(model.typeName, model.fields, links)),
    ),
  mergeFrom: (model) =>
    compile(model, (links, name) =>
      block(`return function merge${name}(input, message)`, emitMergeFrom(model.fields, links)),
    ),
};

let allowed: boolean | undefined;

/** A content security policy, or a flag of Node's, can forbid it. The one attempt may be reported as a violation. */
export function canCompile(): boolean {
  try {
    allowed ??= new Function("return true")() === true;
  } catch {
    allowed = false;
  }
  return allowed;
}

let compiledCount = 0;

function compile<F>(model: Model, emit: (links: Links, name: string) => Code): F {
  const links = new ClosureLinks(model.fields);
  const body = emit(links, `_${model.typeName.replace(/\W/g, "_")}`);
  const source = [
    // V8 shares one compiled function among equal sources, and then cannot treat the linked values as constants.
    `"use strict"; // ${compiledCount++}`,
    `const [${[...links.names.values()].join(", ")}] = linked;`,
    body,
  ];
  return new Function("linked", lines(source).join("\n"))([...links.names.keys()]);
}

/** Hands each outside value to the compiled code as a constant of its closure. */
class ClosureLinks implements Links {
  readonly names = new Map<unknown, string>();
  private readonly modelFields: readonly Field[];

  constructor(fields: readonly Field[]) {
    this.modelFields = fields;
  }

  runtime(name: RuntimeName): string {
    return this.link(RUNTIME.get(name), name);
  }
  untyped(variable: string): string {
    return variable;
  }
  fields(): string {
    return this.link(this.modelFields, "fields");
  }
  schema(field: Field): string {
    return this.link(schemaOf(field), `schema${this.names.size}`);
  }
  isTrusted(field: Field): boolean {
    return isModelSchema(schemaOf(field));
  }
  enumType(field: Field): string {
    return this.link(field.enum, `enum${this.names.size}`);
  }
  conversion(field: Field): string {
    return this.link(field.conversion, `conversion${this.names.size}`);
  }

  private link(value: unknown, name: string): string {
    if (!this.names.has(value)) this.names.set(value, name);
    return this.names.get(value) as string;
  }
}
