// The classes of pojo-vectors.json, mirrored by hand, and the vectors' notation turned into our values.
import { readFileSync } from "node:fs";
import { java } from "protolink/protostuff";

export const vectors = JSON.parse(readFileSync(new URL("pojo-vectors.json", import.meta.url), "utf8"));

const { int, string, list, map, array, tag } = java;
const named = (name: string) => `com.example.${name}`;

export const Size = java.enum(named("Size"), ["SMALL", "MEDIUM", "LARGE"]);
const Level = java.enum(named("Level"), { LOW: 10, HIGH: 200 });
export const Point = java.class("com.example.Point", { x: int });
export const Pet = java.abstract("com.example.Pet", { name: string });
export const Dog = java.class("com.example.Dog", { age: int }, { extends: Pet });
export const Link = java.class(named("Link"), { id: int, next: () => Link });
const Base = java.class(named("Base"), { id: int, owner: string });
const Box = java.class(named("Box"), { side: int });
const Nothing = java.class(named("Nothing"), {});
export const object = java.dynamic([Point, Size, Dog]);
const pet = java.subclassOf(Pet, [Dog]);
const shape = java.dynamic([Box, java.class(named("Shape$Dot"), {})], named("Shape"));

const shapes = {
  Any: { a: object, b: object, c: object, n: object },
  Arrs: {
    ints: array(int),
    longs: array(java.long),
    names: array(string),
    points: array(Point),
    sizes: array(Size),
    boxed: array(java.Integer),
    reals: array(java.double),
    chars: array(java.char),
    blobs: array(java.bytes),
    again: array(int),
  },
  Boxed: {
    flag: java.Boolean,
    b: java.Byte,
    s: java.Short,
    c: java.Character,
    i: java.Integer,
    l: java.Long,
    f: java.Float,
    d: java.Double,
  },
  Line: { from: Point, to: Point, mark: Nothing },
  Lists: {
    ints: list(java.Integer),
    names: list(string),
    ids: list(java.Long),
    sizes: list(Size),
    points: list(Point),
    blobs: list(java.bytes),
    flags: list(Size),
  },
  Maps: {
    counts: map(string, java.Integer),
    points: map(java.Integer, Point),
    labels: map(Size, string),
    byPoint: map(Point, Size),
    more: map(string, java.Integer),
  },
  Nests: {
    rows: list(object),
    groups: map(string, object),
    attrs: map(string, object),
    mixed: list(object),
    runs: list(array(int)),
  },
  OpenArrs: { grid: array(array(int)), things: array(object), pets: array(pet) },
  Poly: { pet, shape, pets: list(pet), shapes: list(shape), byName: map(string, pet) },
  Prims: {
    flag: java.boolean,
    b: java.byte,
    s: java.short,
    c: java.char,
    i: int,
    l: java.long,
    f: java.float,
    d: java.double,
  },
  Reply: { code: int, data: object },
  Skips: { a: int, old: java.deprecated, b: int },
  Tagged: { far: tag(300, string), mid: tag(7, int), near: tag(2, java.boolean) },
  Times: {
    instant: java.Instant,
    date: java.LocalDate,
    time: java.LocalTime,
    dateTime: java.LocalDateTime,
    duration: java.Duration,
    uuid: java.UUID,
  },
  Values: {
    text: string,
    blob: java.bytes,
    size: Size,
    level: Level,
    when: java.Date,
    amount: java.BigDecimal,
    big: java.BigInteger,
  },
};

export const schemas: Record<string, any> = Object.fromEntries(
  [
    Link,
    java.class(named("Derived"), { zeta: string, alpha: int }, { extends: Base }),
    java.class(
      named("Preset"),
      { retries: int, mode: string, tags: list(string) },
      { initial: () => ({ retries: 3, mode: "fast", tags: ["x"] }) },
    ),
    ...Object.entries(shapes).map(([name, fields]) => java.class(named(name), fields)),
  ].map((schema) => [schema.typeName, schema]),
);

const COLLECTION_FIELD = /^java\.util\.(List|Set|EnumSet)</;

export function fromNotation(root: unknown, rootType: string): any {
  const shared = new Map();
  const convert = (json: any, declared: string): unknown => {
    if (json === null) return null;
    if (json.$ref !== undefined) return shared.get(json.$ref);
    const type = json.$type ?? declared;
    if (json.$value !== undefined) {
      const $value = convert(json.$value, type);
      const value = json.$type === undefined ? $value : { $type: type, $value };
      shared.set(json.$id, value);
      return value;
    }
    if (type === "byte[]") return new Uint8Array(Buffer.from(json, "base64"));
    if (type.endsWith("[]")) return json.map((element: unknown) => convert(element, type.slice(0, -2)));
    if (Array.isArray(json)) {
      const [first = "", second = ""] = /<(.*)>/.exec(type)?.[1].split(", ") ?? [];
      if (!/^[^<]*Map/.test(type)) return json.map((element) => convert(element, first));
      return new Map(json.map(([key, value]) => [convert(key, first), convert(value, second)]));
    }
    if (/^long$|\.(Long|BigInteger)$/.test(type)) return BigInt(json);
    if (/(float|double)$/i.test(type)) return Number(json);
    if (type === "java.util.Date") return new Date(Number(json));
    if (typeof json !== "object") return json;
    const pojo: Record<string, unknown> = json.$type === undefined ? {} : { $type: type };
    shared.set(json.$id, pojo);
    for (const { name, javaType } of vectors.classes[type] ?? []) {
      if (name in json) pojo[name] = convert(json[name], javaType);
      else if (COLLECTION_FIELD.test(javaType)) pojo[name] = [];
    }
    return pojo;
  };
  return convert(root, rootType);
}
