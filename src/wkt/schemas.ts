// Generated from test/generate/well-known.proto. To renew it: npx vitest run -u --project default well-known
// biome-ignore-all format: it is compared with the generator's output.
// biome-ignore-all assist: it is compared with the generator's output.
// biome-ignore-all lint: it is compared with the generator's output.

import {
  append,
  byCodePoint,
  type Bytes,
  checkBytes,
  checkCase,
  checkList,
  checkListValue,
  checkMap,
  checkMessage,
  checkStruct,
  checkTimestamp,
  checkValue,
  enumeration,
  enumType,
  failedRead,
  failedWrite,
  type Init,
  listOf,
  type MapInit,
  mapKeys,
  type MessageSchema,
  messageType,
  NO_BYTES,
  oneofCase,
  type OpenEnum,
  plainConstructor,
  putBool,
  putDouble,
  putEnum,
  putFloat,
  putInt32,
  putInt64,
  putUint32,
  putUint64,
  setEntry,
  takeUnknown,
  type Unchecked,
  writeUnknown,
} from "../engine/generated-api.js";

/** JSON's `null`. */
export const NullValue = /* @__PURE__ */ enumeration("google.protobuf.NullValue", {
  NULL_VALUE: 0,
});
/** JSON's `null`. */
export type NullValue = (typeof NullValue)[keyof typeof NullValue];

const NullValueType = /* @__PURE__ */ enumType(NullValue);

/** A message of any type, as its type's URL and its bytes. */
export type Any = {
  typeUrl: string;
  value: Uint8Array;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `Any`. */
type AnyInit = Init<Any, {
  value: Bytes;
}>;

const PlainAny = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.typeUrl = "";
  this.value = NO_BYTES;
});

/** A message of any type, as its type's URL and its bytes. */
export const Any: MessageSchema<Any, AnyInit> = /* @__PURE__ */ messageType("google.protobuf.Any", {
  fields: [
    [1, "type_url", "string"],
    [2, "value", "bytes"],
  ],
  newMessage: () => new PlainAny(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      value = message.typeUrl;
      if (value != null && value !== "") {
        key = "typeUrl";
        output.stringField(10, value);
      }
      value = message.value;
      if (value != null) {
        key = "value";
        if (checkBytes(value).length > 0) output.bytesField(18, value);
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 2) break;
            message.typeUrl = input.takeString();
            continue;
          }
          case 2: {
            if ((tag & 7) !== 2) break;
            message.value = input.takeBytes();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, Any.fields, tag, message);
    }
  },
});

/** A signed span of time. `seconds` and `nanos` have the same sign. */
export type Duration = {
  seconds: bigint;
  nanos: number;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `Duration`. */
type DurationInit = Init<Duration, {
  seconds: bigint | number;
}>;

const PlainDuration = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.seconds = 0n;
  this.nanos = 0;
});

/** A signed span of time. `seconds` and `nanos` have the same sign. */
export const Duration: MessageSchema<Duration, DurationInit> = /* @__PURE__ */ messageType("google.protobuf.Duration", {
  fields: [
    [1, "seconds", "int64"],
    [2, "nanos", "int32"],
  ],
  newMessage: () => new PlainDuration(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 22 ? output.pos : output.reserve(22);
        const { bytes } = output;
        value = message.seconds;
        if (value != null && value !== 0n && value !== 0) {
          key = "seconds";
          bytes[pos++] = 8;
          pos = putInt64(bytes, pos, value);
        }
        value = message.nanos;
        if (value != null && value !== 0) {
          key = "nanos";
          bytes[pos++] = 16;
          if (typeof value === "number" && (value & 0x7f) === value) bytes[pos++] = value;
          else pos = putInt32(bytes, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 0) break;
            message.seconds = input.takeInt64();
            continue;
          }
          case 2: {
            if ((tag & 7) !== 0) break;
            message.nanos = input.pos < input.limit && bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeInt32();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, Duration.fields, tag, message);
    }
  },
});

/** A point in time, counted from 1970 in UTC. `nanos` is never negative. Encoding also takes a `Date`. */
export type Timestamp = {
  seconds: bigint;
  nanos: number;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `Timestamp`. */
type TimestampInit = Init<Timestamp, {
  seconds: bigint | number;
}> | Date;

const PlainTimestamp = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.seconds = 0n;
  this.nanos = 0;
});

/** A point in time, counted from 1970 in UTC. `nanos` is never negative. Encoding also takes a `Date`. */
export const Timestamp: MessageSchema<Timestamp, TimestampInit> = /* @__PURE__ */ messageType("google.protobuf.Timestamp", {
  fields: [
    [1, "seconds", "int64"],
    [2, "nanos", "int32"],
  ],
  newMessage: () => new PlainTimestamp(),
  writeTo(output, message) {
    message = checkTimestamp(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 22 ? output.pos : output.reserve(22);
        const { bytes } = output;
        value = message.seconds;
        if (value != null && value !== 0n && value !== 0) {
          key = "seconds";
          bytes[pos++] = 8;
          pos = putInt64(bytes, pos, value);
        }
        value = message.nanos;
        if (value != null && value !== 0) {
          key = "nanos";
          bytes[pos++] = 16;
          if (typeof value === "number" && (value & 0x7f) === value) bytes[pos++] = value;
          else pos = putInt32(bytes, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 0) break;
            message.seconds = input.takeInt64();
            continue;
          }
          case 2: {
            if ((tag & 7) !== 0) break;
            message.nanos = input.pos < input.limit && bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeInt32();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, Timestamp.fields, tag, message);
    }
  },
});

/** A message with no fields. */
export type Empty = {
  $unknown?: Uint8Array[];
};

/** What encoding takes for `Empty`. */
type EmptyInit = Init<Empty>;

const PlainEmpty = /* @__PURE__ */ plainConstructor(function () {});

/** A message with no fields. */
export const Empty: MessageSchema<Empty, EmptyInit> = /* @__PURE__ */ messageType("google.protobuf.Empty", {
  fields: [],
  newMessage: () => new PlainEmpty(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, Empty.fields, tag, message);
    }
  },
});

/** A set of fields, each a dotted path of the names in the .proto. */
export type FieldMask = {
  paths: string[];
  $unknown?: Uint8Array[];
};

/** What encoding takes for `FieldMask`. */
type FieldMaskInit = Init<FieldMask, {
  paths: readonly string[];
}>;

const PlainFieldMask = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.paths = listOf();
});

/** A set of fields, each a dotted path of the names in the .proto. */
export const FieldMask: MessageSchema<FieldMask, FieldMaskInit> = /* @__PURE__ */ messageType("google.protobuf.FieldMask", {
  fields: [
    [1, "paths", "string", { label: "repeated" }],
  ],
  newMessage: () => new PlainFieldMask(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let at: Unchecked;
    let value: Unchecked;
    try {
      value = message.paths;
      if (value != null) {
        key = "paths";
        const list: Unchecked = Array.isArray(value) ? value : checkList(value);
        for (at = 0; at < list.length; at++) {
          output.stringField(10, list[at]);
        }
        at = undefined;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key, at);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 2) break;
            message.paths = append(message.paths, input.takeString());
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, FieldMask.fields, tag, message);
    }
  },
});

/** A JSON object. */
export type Struct = {
  fields: { [key: string]: Value };
  $unknown?: Uint8Array[];
};

/** What encoding takes for `Struct`. */
export type StructInit = Init<Struct, {
  fields: MapInit<string, ValueInit>;
}>;

const PlainStruct = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.fields = {};
});

/** A JSON object. */
export const Struct: MessageSchema<Struct, StructInit> = /* @__PURE__ */ messageType("google.protobuf.Struct", {
  fields: [
    [1, "fields", () => Value, { mapKey: "string" }],
  ],
  newMessage: () => new PlainStruct(),
  writeTo(output, message) {
    message = checkStruct(message);
    let key = "";
    let at: Unchecked;
    let value: Unchecked;
    try {
      value = message.fields;
      if (value != null) {
        key = "fields";
        const map: Unchecked = checkMap(value, "string");
        for (at of mapKeys(map, output.deterministic && byCodePoint)) {
          const entry = output.openFrame(10);
          output.stringField(10, at);
          const child: Unchecked = map[at];
          const opened = output.enter(18, child);
          if (opened >= 0) {
            Value.writeTo(output, child);
            output.leave(18, opened);
          }
          output.closeFrame(10, entry);
        }
        at = undefined;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key, at);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    let key: Unchecked;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            key = undefined;
            if (!input.holdsMessage(tag)) break;
            let value: Unchecked;
            input.openFrame(tag);
            for (const entryLimit = input.limit; input.pos < entryLimit; ) {
              const entryTag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
              if (entryTag === 10) key = input.takeString();
              else if (entryTag >>> 3 === 2 && input.holdsMessage(entryTag)) {
                value = input.enter(entryTag, Value, value ?? Value.newMessage());
                Value.mergeFrom(input, value);
                input.leave(entryTag, entryLimit);
              } else if (input.endsMessage(entryTag)) break;
              else input.skipValue(entryTag);
            }
            input.closeFrame(tag, limit);
            if (value === undefined) {
              input.countObject();
              value = Value.newMessage();
              input.mayBeIncomplete();
            }
            message.fields ??= {};
            setEntry(message.fields, key ?? "", value);
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, Struct.fields, tag, message, key);
    }
  },
});

/** A JSON value. */
export type Value = {
  kind?:
    | { case: "nullValue"; value: OpenEnum<NullValue> }
    | { case: "numberValue"; value: number }
    | { case: "stringValue"; value: string }
    | { case: "boolValue"; value: boolean }
    | { case: "structValue"; value: Struct }
    | { case: "listValue"; value: ListValue };
  $unknown?: Uint8Array[];
};

/** What encoding takes for `Value`. */
export type ValueInit = Init<Value, {
  kind:
    | { case: "nullValue"; value: OpenEnum<NullValue> }
    | { case: "numberValue"; value: number }
    | { case: "stringValue"; value: string }
    | { case: "boolValue"; value: boolean }
    | { case: "structValue"; value: StructInit }
    | { case: "listValue"; value: ListValueInit };
}>;

const PlainValue = /* @__PURE__ */ plainConstructor(function () {});

/** A JSON value. */
export const Value: MessageSchema<Value, ValueInit> = /* @__PURE__ */ messageType("google.protobuf.Value", {
  fields: [
    [1, "null_value", NullValueType, { oneof: "kind" }],
    [2, "number_value", "double", { oneof: "kind" }],
    [3, "string_value", "string", { oneof: "kind" }],
    [4, "bool_value", "bool", { oneof: "kind" }],
    [5, "struct_value", () => Struct, { oneof: "kind" }],
    [6, "list_value", () => ListValue, { oneof: "kind" }],
  ],
  newMessage: () => new PlainValue(),
  writeTo(output, message) {
    message = checkValue(message);
    let key = "";
    let value: Unchecked;
    try {
      value = message.kind;
      if (value != null) {
        switch (value.case) {
          case "nullValue": {
            key = "nullValue";
            const pos = output.putTag(8);
            output.pos = putEnum(output.bytes, pos, value.value, NullValueType);
            break;
          }
          case "numberValue": {
            key = "numberValue";
            const pos = output.putTag(17);
            output.pos = putDouble(output.view, pos, value.value);
            break;
          }
          case "stringValue": {
            key = "stringValue";
            output.stringField(26, value.value);
            break;
          }
          case "boolValue": {
            key = "boolValue";
            const pos = output.putTag(32);
            output.pos = putBool(output.bytes, pos, value.value);
            break;
          }
          case "structValue": {
            key = "structValue";
            const child: Unchecked = value.value;
            const opened = output.enter(42, child);
            if (opened >= 0) {
              Struct.writeTo(output, child);
              output.leave(42, opened);
            }
            break;
          }
          case "listValue": {
            key = "listValue";
            const child: Unchecked = value.value;
            const opened = output.enter(50, child);
            if (opened >= 0) {
              ListValue.writeTo(output, child);
              output.leave(50, opened);
            }
            break;
          }
          default:
            key = "kind";
            checkCase(Value.fields, key, value);
        }
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 0) break;
            message.kind = oneofCase("nullValue", input.pos < input.limit && bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeInt32());
            continue;
          }
          case 2: {
            if ((tag & 7) !== 1) break;
            message.kind = oneofCase("numberValue", input.takeDouble());
            continue;
          }
          case 3: {
            if ((tag & 7) !== 2) break;
            message.kind = oneofCase("stringValue", input.takeString());
            continue;
          }
          case 4: {
            if ((tag & 7) !== 0) break;
            message.kind = oneofCase("boolValue", input.pos < input.limit && bytes[input.pos] < 0x80 ? bytes[input.pos++] !== 0 : input.takeBool());
            continue;
          }
          case 5: {
            const isPlain = tag === 42 && input.framing === undefined;
            if (!isPlain && !input.holdsMessage(tag)) break;
            let child: Unchecked = (message.kind?.case === "structValue" ? message.kind.value : undefined) ?? Struct.newMessage();
            if (isPlain) input.enterPlain();
            else child = input.enter(tag, Struct, child);
            Struct.mergeFrom(input, child);
            if (isPlain) input.leavePlain(limit);
            else input.leave(tag, limit);
            message.kind = oneofCase("structValue", child);
            continue;
          }
          case 6: {
            const isPlain = tag === 50 && input.framing === undefined;
            if (!isPlain && !input.holdsMessage(tag)) break;
            let child: Unchecked = (message.kind?.case === "listValue" ? message.kind.value : undefined) ?? ListValue.newMessage();
            if (isPlain) input.enterPlain();
            else child = input.enter(tag, ListValue, child);
            ListValue.mergeFrom(input, child);
            if (isPlain) input.leavePlain(limit);
            else input.leave(tag, limit);
            message.kind = oneofCase("listValue", child);
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, Value.fields, tag, message);
    }
  },
});

/** A JSON array. */
export type ListValue = {
  values: Value[];
  $unknown?: Uint8Array[];
};

/** What encoding takes for `ListValue`. */
export type ListValueInit = Init<ListValue, {
  values: readonly ValueInit[];
}>;

const PlainListValue = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.values = listOf();
});

/** A JSON array. */
export const ListValue: MessageSchema<ListValue, ListValueInit> = /* @__PURE__ */ messageType("google.protobuf.ListValue", {
  fields: [
    [1, "values", () => Value, { label: "repeated" }],
  ],
  newMessage: () => new PlainListValue(),
  writeTo(output, message) {
    message = checkListValue(message);
    let key = "";
    let at: Unchecked;
    let value: Unchecked;
    try {
      value = message.values;
      if (value != null) {
        key = "values";
        const list: Unchecked = Array.isArray(value) ? value : checkList(value);
        for (at = 0; at < list.length; at++) {
          const child: Unchecked = list[at];
          const opened = output.enter(10, child);
          if (opened >= 0) {
            Value.writeTo(output, child);
            output.leave(10, opened);
          }
        }
        at = undefined;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key, at);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            const isPlain = tag === 10 && input.framing === undefined;
            if (!isPlain && !input.holdsMessage(tag)) break;
            let child: Unchecked = Value.newMessage();
            if (isPlain) input.enterPlain();
            else child = input.enter(tag, Value, child);
            Value.mergeFrom(input, child);
            if (isPlain) input.leavePlain(limit);
            else input.leave(tag, limit);
            message.values = append(message.values, child);
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, ListValue.fields, tag, message);
    }
  },
});

/** Wraps one `double` value, to give it presence. */
export type DoubleValue = {
  value: number;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `DoubleValue`. */
type DoubleValueInit = Init<DoubleValue>;

const PlainDoubleValue = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = 0;
});

/** Wraps one `double` value, to give it presence. */
export const DoubleValue: MessageSchema<DoubleValue, DoubleValueInit> = /* @__PURE__ */ messageType("google.protobuf.DoubleValue", {
  fields: [
    [1, "value", "double"],
  ],
  newMessage: () => new PlainDoubleValue(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 9 ? output.pos : output.reserve(9);
        const { bytes, view } = output;
        value = message.value;
        if (value != null && !Object.is(value, 0)) {
          key = "value";
          bytes[pos++] = 9;
          pos = putDouble(view, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 1) break;
            message.value = input.takeDouble();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, DoubleValue.fields, tag, message);
    }
  },
});

/** Wraps one `float` value, to give it presence. */
export type FloatValue = {
  value: number;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `FloatValue`. */
type FloatValueInit = Init<FloatValue>;

const PlainFloatValue = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = 0;
});

/** Wraps one `float` value, to give it presence. */
export const FloatValue: MessageSchema<FloatValue, FloatValueInit> = /* @__PURE__ */ messageType("google.protobuf.FloatValue", {
  fields: [
    [1, "value", "float"],
  ],
  newMessage: () => new PlainFloatValue(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 5 ? output.pos : output.reserve(5);
        const { bytes, view } = output;
        value = message.value;
        if (value != null && !Object.is(value, 0)) {
          key = "value";
          bytes[pos++] = 13;
          pos = putFloat(view, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 5) break;
            message.value = input.takeFloat();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, FloatValue.fields, tag, message);
    }
  },
});

/** Wraps one `int64` value, to give it presence. */
export type Int64Value = {
  value: bigint;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `Int64Value`. */
type Int64ValueInit = Init<Int64Value, {
  value: bigint | number;
}>;

const PlainInt64Value = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = 0n;
});

/** Wraps one `int64` value, to give it presence. */
export const Int64Value: MessageSchema<Int64Value, Int64ValueInit> = /* @__PURE__ */ messageType("google.protobuf.Int64Value", {
  fields: [
    [1, "value", "int64"],
  ],
  newMessage: () => new PlainInt64Value(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 11 ? output.pos : output.reserve(11);
        const { bytes } = output;
        value = message.value;
        if (value != null && value !== 0n && value !== 0) {
          key = "value";
          bytes[pos++] = 8;
          pos = putInt64(bytes, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 0) break;
            message.value = input.takeInt64();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, Int64Value.fields, tag, message);
    }
  },
});

/** Wraps one `uint64` value, to give it presence. */
export type UInt64Value = {
  value: bigint;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `UInt64Value`. */
type UInt64ValueInit = Init<UInt64Value, {
  value: bigint | number;
}>;

const PlainUInt64Value = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = 0n;
});

/** Wraps one `uint64` value, to give it presence. */
export const UInt64Value: MessageSchema<UInt64Value, UInt64ValueInit> = /* @__PURE__ */ messageType("google.protobuf.UInt64Value", {
  fields: [
    [1, "value", "uint64"],
  ],
  newMessage: () => new PlainUInt64Value(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 11 ? output.pos : output.reserve(11);
        const { bytes } = output;
        value = message.value;
        if (value != null && value !== 0n && value !== 0) {
          key = "value";
          bytes[pos++] = 8;
          pos = putUint64(bytes, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 0) break;
            message.value = input.takeUint64();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, UInt64Value.fields, tag, message);
    }
  },
});

/** Wraps one `int32` value, to give it presence. */
export type Int32Value = {
  value: number;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `Int32Value`. */
type Int32ValueInit = Init<Int32Value>;

const PlainInt32Value = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = 0;
});

/** Wraps one `int32` value, to give it presence. */
export const Int32Value: MessageSchema<Int32Value, Int32ValueInit> = /* @__PURE__ */ messageType("google.protobuf.Int32Value", {
  fields: [
    [1, "value", "int32"],
  ],
  newMessage: () => new PlainInt32Value(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 11 ? output.pos : output.reserve(11);
        const { bytes } = output;
        value = message.value;
        if (value != null && value !== 0) {
          key = "value";
          bytes[pos++] = 8;
          if (typeof value === "number" && (value & 0x7f) === value) bytes[pos++] = value;
          else pos = putInt32(bytes, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 0) break;
            message.value = input.pos < input.limit && bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeInt32();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, Int32Value.fields, tag, message);
    }
  },
});

/** Wraps one `uint32` value, to give it presence. */
export type UInt32Value = {
  value: number;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `UInt32Value`. */
type UInt32ValueInit = Init<UInt32Value>;

const PlainUInt32Value = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = 0;
});

/** Wraps one `uint32` value, to give it presence. */
export const UInt32Value: MessageSchema<UInt32Value, UInt32ValueInit> = /* @__PURE__ */ messageType("google.protobuf.UInt32Value", {
  fields: [
    [1, "value", "uint32"],
  ],
  newMessage: () => new PlainUInt32Value(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 6 ? output.pos : output.reserve(6);
        const { bytes } = output;
        value = message.value;
        if (value != null && value !== 0) {
          key = "value";
          bytes[pos++] = 8;
          if (typeof value === "number" && (value & 0x7f) === value) bytes[pos++] = value;
          else pos = putUint32(bytes, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 0) break;
            message.value = input.pos < input.limit && bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeUint32();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, UInt32Value.fields, tag, message);
    }
  },
});

/** Wraps one `bool` value, to give it presence. */
export type BoolValue = {
  value: boolean;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `BoolValue`. */
type BoolValueInit = Init<BoolValue>;

const PlainBoolValue = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = false;
});

/** Wraps one `bool` value, to give it presence. */
export const BoolValue: MessageSchema<BoolValue, BoolValueInit> = /* @__PURE__ */ messageType("google.protobuf.BoolValue", {
  fields: [
    [1, "value", "bool"],
  ],
  newMessage: () => new PlainBoolValue(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      {
        let pos = output.limit - output.pos >= 2 ? output.pos : output.reserve(2);
        const { bytes } = output;
        value = message.value;
        if (value != null && value !== false) {
          key = "value";
          bytes[pos++] = 8;
          if (typeof value === "boolean") bytes[pos++] = value ? 1 : 0;
          else pos = putBool(bytes, pos, value);
        }
        output.pos = pos;
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 0) break;
            message.value = input.pos < input.limit && bytes[input.pos] < 0x80 ? bytes[input.pos++] !== 0 : input.takeBool();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, BoolValue.fields, tag, message);
    }
  },
});

/** Wraps one `string` value, to give it presence. */
export type StringValue = {
  value: string;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `StringValue`. */
type StringValueInit = Init<StringValue>;

const PlainStringValue = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = "";
});

/** Wraps one `string` value, to give it presence. */
export const StringValue: MessageSchema<StringValue, StringValueInit> = /* @__PURE__ */ messageType("google.protobuf.StringValue", {
  fields: [
    [1, "value", "string"],
  ],
  newMessage: () => new PlainStringValue(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      value = message.value;
      if (value != null && value !== "") {
        key = "value";
        output.stringField(10, value);
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 2) break;
            message.value = input.takeString();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, StringValue.fields, tag, message);
    }
  },
});

/** Wraps one `bytes` value, to give it presence. */
export type BytesValue = {
  value: Uint8Array;
  $unknown?: Uint8Array[];
};

/** What encoding takes for `BytesValue`. */
type BytesValueInit = Init<BytesValue, {
  value: Bytes;
}>;

const PlainBytesValue = /* @__PURE__ */ plainConstructor(function (this: Unchecked) {
  this.value = NO_BYTES;
});

/** Wraps one `bytes` value, to give it presence. */
export const BytesValue: MessageSchema<BytesValue, BytesValueInit> = /* @__PURE__ */ messageType("google.protobuf.BytesValue", {
  fields: [
    [1, "value", "bytes"],
  ],
  newMessage: () => new PlainBytesValue(),
  writeTo(output, message) {
    if (message?.constructor !== Object) checkMessage(message);
    let key = "";
    let value: Unchecked;
    try {
      value = message.value;
      if (value != null) {
        key = "value";
        if (checkBytes(value).length > 0) output.bytesField(10, value);
      }
      value = message.$unknown;
      if (value != null) {
        key = "$unknown";
        writeUnknown(output, value);
      }
    } catch (error) {
      throw failedWrite(error, key);
    }
  },
  mergeFrom(input, message) {
    const { limit } = input;
    const bytes: Unchecked = input.bytes;
    let tag = 0;
    try {
      for (; input.pos < limit; tag = 0) {
        tag = bytes[input.pos] < 0x80 ? bytes[input.pos++] : input.takeTag();
        switch (tag >>> 3) {
          case 1: {
            if ((tag & 7) !== 2) break;
            message.value = input.takeBytes();
            continue;
          }
        }
        if (!takeUnknown(input, tag, message)) break;
      }
    } catch (error) {
      throw failedRead(error, BytesValue.fields, tag, message);
    }
  },
});
