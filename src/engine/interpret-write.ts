import { checkEnum } from "../schema/enumeration.js";
import { entryFields, getField, type OneofCase, propertyOf, schemaOf, toWire } from "../schema/field.js";
import { checkMap, mapKeys } from "../schema/maps.js";
import { isModelSchema } from "../schema/model-schema.js";
import { checkCase } from "../schema/oneof.js";
import { type MapKeyType, routineSuffix, type ScalarType } from "../schema/scalars.js";
import type { Field } from "../schema/schema.js";
import { UNKNOWN_KEY, writeUnknown } from "../schema/unknown.js";
import { checkMapKey, checkScalar, isZero } from "../schema/values.js";
import { messageCheckOf } from "../schema/well-known.js";
import { checkList } from "../wire/check.js";
import { elementStep, prependPath } from "../wire/errors.js";
import { Output } from "../wire/output.js";
import type { Model, WriteTo } from "./engine.js";
import { failedWrite } from "./failures.js";
import { lengthTag, valueTag } from "./tags.js";

type Writer = (output: Output, value: unknown) => void;

export function interpretWriteTo({ typeName, fields }: Model): WriteTo {
  const check = messageCheckOf(typeName);
  const writers = fields.map(fieldWriter);
  const opensOneof = fields.map((field) => fields.find(({ oneof }) => oneof === field.oneof) === field);
  return (output, init) => {
    const message = check(init);
    let key = "";
    try {
      for (let index = 0; index < fields.length; index++) {
        const field = fields[index];
        if (field.oneof === undefined) {
          key = field.key;
          const value = getField(message, field);
          if (value !== undefined) writers[index](output, value);
          else if (field.label === "required") output.missingRequired();
          continue;
        }
        key = field.oneof;
        const chosen = propertyOf(message, key) as OneofCase | undefined;
        if (chosen == null) continue;
        if (opensOneof[index]) checkCase(fields, key, chosen);
        key = field.key;
        if (chosen.case === key) writers[index](output, chosen.value);
      }
      key = UNKNOWN_KEY;
      if (message.$unknown != null) writeUnknown(output, message.$unknown);
    } catch (error) {
      throw failedWrite(error, key);
    }
  };
}

function fieldWriter(field: Field): Writer {
  if (field.mapKey !== undefined) return mapWriter(field, field.mapKey);
  if (field.label === "repeated") return listWriter(field);
  const write = valueWriter(field);
  if (field.label !== "implicit") return (output, held) => write(output, toWire(field, held));
  return (output, held) => {
    const value = checkScalar(field, toWire(field, held));
    if (!isZero(value)) write(output, value);
  };
}

function listWriter(field: Field): Writer {
  const write = valueWriter(field);
  return (output, value) => {
    const list = checkList(value);
    const run = field.packed && list.length > 0 ? output.startPacked(field.number) : undefined;
    let index = 0;
    try {
      for (; index < list.length; index++) write(output, toWire(field, list[index]));
    } catch (error) {
      throw prependPath(error, elementStep(index));
    }
    if (run !== undefined) output.end(run);
  };
}

function mapWriter(field: Field, keyType: MapKeyType): Writer {
  const [writeKey, writeValue] = entryFields(field).map(valueWriter);
  const tag = lengthTag(field);
  return (output, value) => {
    const map = checkMap(value, keyType);
    for (const key of mapKeys(map, keyType, output.deterministic)) {
      try {
        const opened = output.openFrame(tag);
        writeKey(output, checkMapKey(keyType, key));
        writeValue(output, toWire(field, map[key]));
        output.closeFrame(tag, opened);
      } catch (error) {
        throw prependPath(error, elementStep(key));
      }
    }
  };
}

/** Writes one value of the field's protobuf type. */
function valueWriter(field: Field): Writer {
  if (field.type === "message") return messageWriter(field);
  const { number, enum: enumType } = field;
  if (enumType !== undefined) return (output, value) => output.writeEnum(number, checkEnum(enumType, value));
  const write = Output.prototype[`write${routineSuffix(field.type as ScalarType)}`];
  return (output, value) => write.call(output, number, value as never);
}

function messageWriter(field: Field): Writer {
  const schema = schemaOf(field);
  const tag = valueTag(field);
  if (!isModelSchema(schema)) return (output, value) => output.messageField(tag, schema, value);
  return (output, value) => {
    const opened = output.enter(tag, value);
    if (opened < 0) return;
    schema.writeTo(output, value);
    output.leave(tag, opened);
  };
}
