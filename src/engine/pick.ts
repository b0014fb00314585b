import { schemaOf } from "../schema/field.js";
import type { AnyMessage, Field, MessageSchema, Schema } from "../schema/schema.js";
import { type Selection, selectionOf } from "../schema/selection.js";
import type { Path, Selected } from "../schema/selection-types.js";
import type { WithUnknown } from "../schema/unknown.js";
import { DecodeError } from "../wire/errors.js";
import type { Input } from "../wire/input.js";
import { REFERENCE, tagOf } from "../wire/wire-type.js";
import { DerivedSchema, withSchema } from "./derived-schema.js";
import type { Engine, MergeFrom, WriteTo } from "./engine.js";
import { failedRead } from "./failures.js";
import { enumerable } from "./gather.js";
import { wireTypeOf } from "./tags.js";

/** A schema that decodes only the fields at `paths`, such as `"items.sku"`, and skips the rest unparsed. */
export function pick<T, Init, const P extends string = never>(
  schema: Schema<T, Init>,
  paths: readonly Path<NoInfer<T>, P>[],
): MessageSchema<Selected<T, P, "pick">, Selected<Init, P, "pick">>;
export function pick(schema: Schema, paths: readonly string[]): unknown {
  return picked(schema, selectionOf(schema, paths));
}

function picked(source: Schema, selection: Selection): Schema {
  const fields = (source.fields ?? []).flatMap((field) => {
    const within = selection.get(field);
    if (within === undefined) return [];
    return within === true ? field : withSchema(field, picked(schemaOf(field), within));
  });
  return new PickedSchema(source, fields);
}

class PickedSchema extends DerivedSchema {
  override withFields(fields: readonly Field[]): DerivedSchema {
    return new PickedSchema(this.source, fields);
  }

  protected override engine(): Engine {
    const engine = super.engine();
    return {
      newMessage: engine.newMessage,
      writeTo: (model) => withoutUnknown(this.fields, engine.writeTo(model)),
      mergeFrom: (model) => skipping(this.allFields(), this.fields, engine.mergeFrom(model)),
    };
  }

  /** Those of the type itself, however often it was picked from. */
  private allFields(): readonly Field[] {
    return this.source instanceof PickedSchema ? this.source.allFields() : (this.source.fields ?? []);
  }
}

/** A whole message may be given, whose unknown fields are among those that are not picked. */
function withoutUnknown(fields: readonly Field[], writePicked: WriteTo): WriteTo {
  return (output, message) => {
    const hasUnknown = (message as WithUnknown | undefined)?.$unknown != null;
    writePicked(output, hasUnknown ? { ...enumerable(message, fields), $unknown: undefined } : message);
  };
}

/** Steps over every field, and shows `mergePicked` the picked ones, one at a time. */
function skipping(all: readonly Field[], fields: readonly Field[], mergePicked: MergeFrom): MergeFrom {
  const isPicked: boolean[] = [];
  for (const { number } of fields) isPicked[number] = true;
  /** The cases that are not picked, of the oneofs that have a picked one. */
  const rivals: Field[] = [];
  for (const field of all) {
    if (field.oneof === undefined || isPicked[field.number]) continue;
    if (fields.some(({ oneof }) => oneof === field.oneof)) rivals[field.number] = field;
  }
  const hasRequired = fields.some(({ label }) => label === "required");

  return (input, message: AnyMessage & WithUnknown) => {
    if (input.framing?.holdsMessage(tagOf(1, REFERENCE))) {
      throw new DecodeError("unsupported", input.pos, "a graph cannot be picked from: it may refer to what is skipped");
    }
    const { limit } = input;
    const unknownBefore = message.$unknown?.length ?? 0;
    while (input.pos < limit) {
      const start = input.pos;
      let tag = 0;
      try {
        tag = input.takeTag();
        if (input.endsMessage(tag)) break;
        const rival = rivals[tag >>> 3];
        if (rival === undefined) input.skipValue(tag);
        else skipRival(input, tag, rival, message);
      } catch (error) {
        throw failedRead(error, isPicked[tag >>> 3] ? fields : [], tag, message);
      }
      if (isPicked[tag >>> 3] !== true) continue;
      input.limit = input.pos;
      input.pos = start;
      mergePicked(input, message);
      input.limit = limit;
    }
    // A picked field is unknown when it has another wire type, or a number that its closed enum lacks.
    if (unknownBefore > 0) message.$unknown?.splice(unknownBefore);
    else if (message.$unknown !== undefined) delete message.$unknown;
    if (hasRequired) input.mayBeIncomplete();
  };
}

/** A case displaces an earlier one only if a full decoding would take it. */
function skipRival(input: Input, tag: number, rival: Field, message: AnyMessage): void {
  let isTaken = rival.type === "message" && !rival.group ? input.holdsMessage(tag) : (tag & 7) === wireTypeOf(rival);
  if (isTaken && rival.enum?.closed) isTaken = rival.enum.names.has(input.takeInt32());
  else input.skipValue(tag);
  if (isTaken) delete message[rival.oneof as string];
}
