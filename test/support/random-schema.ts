// Random schemas as plain data, each of which can become built schemas, .proto text or part of a descriptor set.
import fc from "fast-check";
import { enumeration, field, type MessageOptions, type MessageSchema, message } from "protolink";
import { descriptorSetOf, type Sources } from "./protoc.js";

export const MAP_KEY_TYPES = [
  ...["int32", "uint32", "sint32", "fixed32", "sfixed32"],
  ...["int64", "uint64", "sint64", "fixed64", "sfixed64"],
  ...["bool", "string"],
];
export const SCALAR_TYPES = [...MAP_KEY_TYPES, "float", "double", "bytes"];

export const ENUMS: Record<string, Record<string, number>> = {
  Open: { OPEN_ZERO: 0, OPEN_ONE: 1, OPEN_WIDE: 300, OPEN_NEGATIVE: -1 },
  Closed: { CLOSED_ZERO: 0, CLOSED_TWO: 2, CLOSED_MAX: 2147483647, CLOSED_MIN: -2147483648 },
};

export type Message = Record<string, unknown>;
export type AnySchema = MessageSchema<Message, unknown>;

export interface FieldSpec {
  /** The same in the .proto, in JSON and as a key. */
  name: string;
  number: number;
  /** A scalar type, a key of `ENUMS` or a key of the file's `messages`. */
  type: string;
  label: "implicit" | "optional" | "required" | "repeated" | "packed" | "map" | "oneof";
  mapKey?: string;
  oneof?: string;
  group?: boolean;
}

export interface FileSpec {
  package: string;
  /** The fields of each message, in no order. There is always a `Root`. */
  messages: Record<string, FieldSpec[]>;
}

const MESSAGE_NAMES = ["Root", "Branch", "Leaf"];

/** Most are small, and the others lie on both sides of each length of a tag. */
const fieldNumber = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: 1, max: 24 }) },
  fc.constantFrom(15, 16, 2047, 2048, 18999, 20000, 262143, 262144, 2 ** 25 - 1, 2 ** 25, 2 ** 28, 2 ** 29 - 1),
);

function fieldsOf(owner: string): fc.Arbitrary<FieldSpec[]> {
  const draft = fc.record({
    number: fieldNumber,
    type: fc.constantFrom(...SCALAR_TYPES, "string", ...Object.keys(ENUMS), ...MESSAGE_NAMES, ...MESSAGE_NAMES),
    label: fc.constantFrom("implicit", "optional", "required", "repeated", "packed", "map", "oneof", "oneof"),
    mapKey: fc.constantFrom(...MAP_KEY_TYPES),
    oneof: fc.constantFrom("left", "right"),
    group: fc.boolean(),
  });
  const minLength = owner === "Root" ? 4 : 0;
  return fc
    .uniqueArray(draft, { selector: ({ number }) => number, minLength, maxLength: 14, size: "max" })
    .map((drafts) =>
      drafts.map(({ number, type, mapKey, oneof, group, ...rest }) => {
        const isMessage = MESSAGE_NAMES.includes(type);
        let label: FieldSpec["label"] = rest.label;
        if (label === "implicit" && (isMessage || type === "Closed")) label = "optional";
        // A cycle of required fields would have no finite message.
        if (label === "required" && isMessage && MESSAGE_NAMES.indexOf(type) <= MESSAGE_NAMES.indexOf(owner)) {
          label = "optional";
        }
        if (label === "packed" && (isMessage || type === "string" || type === "bytes")) label = "repeated";
        return {
          name: `f${number}`,
          number,
          type,
          label,
          ...(label === "map" && { mapKey }),
          ...(label === "oneof" && { oneof }),
          ...(label !== "map" && isMessage && group && { group }),
        };
      }),
    );
}

/** The same files for the same seed, each in a package of its own. */
export function randomFiles(count: number, seed: number): FileSpec[] {
  const messages = fc.record(Object.fromEntries(MESSAGE_NAMES.map((name) => [name, fieldsOf(name)])));
  return fc
    .sample(fc.noBias(messages), { numRuns: count, seed })
    .map((messages, index) => ({ package: `random${index}`, messages }));
}

/** A file whose root has every type under every label, and every type of key. */
export function exhaustiveFile(): FileSpec {
  const drafts: Omit<FieldSpec, "name" | "number">[] = [];
  for (const label of ["implicit", "optional", "repeated", "packed", "map", "oneof"] as const) {
    for (const [index, type] of [...SCALAR_TYPES, ...Object.keys(ENUMS), "Leaf"].entries()) {
      if (label === "implicit" && /Closed|Leaf/.test(type)) continue;
      if (label === "packed" && /string|bytes|Leaf/.test(type)) continue;
      const draft = { type, label, ...(label === "oneof" && { oneof: index % 2 ? "left" : "right" }) };
      drafts.push(label === "map" ? { ...draft, mapKey: MAP_KEY_TYPES[index % MAP_KEY_TYPES.length] } : draft);
      if (type === "Leaf" && label !== "map") drafts.push({ ...draft, group: true });
    }
  }
  const Leaf: FieldSpec[] = [
    { name: "f1", number: 1, type: "sint32", label: "required" },
    { name: "f2", number: 2, type: "string", label: "implicit" },
    { name: "f3", number: 3, type: "Leaf", label: "optional" },
  ];
  const Root = drafts.map((draft, index) => ({ ...draft, name: `f${index + 1}`, number: index + 1 }));
  return { package: "exhaustive", messages: { Root, Leaf } };
}

export function rootName(file: FileSpec): string {
  return `${file.package}.Root`;
}

/** The members of each oneof, by its name. */
export function oneofsOf(fields: FieldSpec[]): Map<string, FieldSpec[]> {
  const names = fields.flatMap(({ oneof }) => oneof ?? []);
  return new Map(names.map((name) => [name, fields.filter(({ oneof }) => oneof === name)]));
}

/** The file's `Root`, made with `message` and `field`. */
export function buildRoot(file: FileSpec, options?: MessageOptions): AnySchema {
  const schemas: Record<string, AnySchema> = {};
  const enums = Object.fromEntries(
    Object.entries(ENUMS).map(([name, values]) => [
      name,
      enumeration(`${file.package}.${name}`, values, { closed: name === "Closed" }),
    ]),
  );
  const build = ({ number, type, label, mapKey, group }: FieldSpec) => {
    const thunk = type in file.messages ? () => schemas[type] : undefined;
    if (label === "map") return field.map(number, mapKey as "string", (thunk ?? enums[type] ?? type) as never);
    const single = (
      thunk
        ? field[group ? "group" : "message"](number, thunk)
        : type in enums
          ? field.enum(number, enums[type])
          : field[type as "int32"](number)
    ) as ReturnType<typeof field.int32>;
    if (label === "repeated" || label === "packed") return single.repeated({ packed: label === "packed" });
    return label === "required" ? single.required() : label === "optional" ? single.optional() : single;
  };
  const shapeOf = (fields: FieldSpec[]) => Object.fromEntries(fields.map((spec) => [spec.name, build(spec)]));
  for (const [name, fields] of Object.entries(file.messages)) {
    const oneofs = [...oneofsOf(fields)].map(([key, members]) => [key, field.oneof(shapeOf(members) as never)]);
    const shape = { ...shapeOf(fields.filter(({ oneof }) => !oneof)), ...Object.fromEntries(oneofs) };
    schemas[name] = message(`${file.package}.${name}`, shape, options) as never;
  }
  return schemas.Root;
}

function fieldText({ name, number, type, label, mapKey, group }: FieldSpec): string {
  const features = [
    label === "implicit" && "features.field_presence = IMPLICIT",
    label === "required" && "features.field_presence = LEGACY_REQUIRED",
    label === "repeated" && "features.repeated_field_encoding = EXPANDED",
    group && "features.message_encoding = DELIMITED",
  ].filter(Boolean);
  const prefix =
    label === "map" ? `map<${mapKey}, ${type}>` : /repeated|packed/.test(label) ? `repeated ${type}` : type;
  return `  ${prefix} ${name} = ${number}${features.length > 0 ? ` [${features.join(", ")}]` : ""};`;
}

/** In edition 2023, which can say all that proto2 and proto3 can. */
export function protoText(file: FileSpec): string {
  const enums = Object.entries(ENUMS).flatMap(([name, values]) => [
    `enum ${name} {`,
    `  option features.enum_type = ${name.toUpperCase()};`,
    ...Object.entries(values).map(([key, number]) => `  ${key} = ${number};`),
    "}",
  ]);
  const messages = Object.entries(file.messages).flatMap(([name, fields]) => [
    `message ${name} {`,
    ...fields.filter(({ oneof }) => !oneof).map(fieldText),
    ...[...oneofsOf(fields)].flatMap(([key, members]) => [`  oneof ${key} {`, ...members.map(fieldText), "  }"]),
    "}",
  ]);
  return ['edition = "2023";', `package ${file.package};`, ...enums, ...messages, ""].join("\n");
}

export function sourcesOf(files: FileSpec[]): Sources {
  return Object.fromEntries(files.map((file) => [`${file.package}.proto`, protoText(file)]));
}

/** One descriptor set for all the files, from one run of protoc. */
export function compileFiles(files: FileSpec[]): Uint8Array {
  return descriptorSetOf(sourcesOf(files));
}
