// The classes of the Java samples, and what those hold.
import { java } from "protolink/protostuff";

const Size = java.enum("frozen.Size", ["SMALL", "LARGE"]);
const Level = java.enum("frozen.Level", { LOW: 10, HIGH: 200 });
const Point = java.class("frozen.Point", { x: java.tag(5, java.int), y: java.tag(2, java.int) });
const Pet = java.abstract("frozen.Pet", { name: java.string });
const Dog = java.class("frozen.Dog", { age: java.int }, { extends: Pet });

export const Owner = java.class("frozen.Owner", {
  aBoolean: java.boolean,
  aByte: java.byte,
  aShort: java.short,
  aChar: java.char,
  anInt: java.int,
  aLong: java.long,
  aFloat: java.float,
  aDouble: java.double,
  retired: java.deprecated,
  boxed: java.Integer,
  nullBox: java.Long,
  name: java.string,
  bytes: java.bytes,
  byteString: java.ByteString,
  decimal: java.BigDecimal,
  integer: java.BigInteger,
  date: java.Date,
  instant: java.Instant,
  duration: java.Duration,
  dateTime: java.LocalDateTime,
  uuid: java.UUID,
  size: Size,
  level: Level,
  home: Point,
  pet: java.subclassOf(Pet, [Dog]),
  points: java.list(Point),
  counts: java.map(java.string, java.Integer),
  ints: java.array(java.int),
  names: java.array(java.string),
  grid: java.array(java.array(java.int)),
  objects: java.list(java.dynamic([Dog, Size])),
  friend: () => Owner,
});

/** Its `home` is also the first of its `points`, and its `pet` the first of its `objects`. */
export function owner() {
  const home = { x: -1, y: 2 };
  const pet = { $type: "frozen.Dog", name: "Rex", age: 3 };
  return {
    aBoolean: true,
    aByte: -128,
    aShort: -32768,
    aChar: "€",
    anInt: -2147483648,
    aLong: 9223372036854775807n,
    aFloat: 1.5,
    aDouble: -0.1,
    boxed: 0,
    name: "Zoë 😀",
    bytes: Uint8Array.of(0, 255),
    byteString: Uint8Array.of(1),
    decimal: "12.50",
    integer: -18446744073709551617n,
    date: new Date("2023-11-14T22:13:20.123Z"),
    instant: { seconds: 1700000000n, nanos: 123456789 },
    duration: { seconds: -2n, nanos: 500000000 },
    dateTime: { date: { year: 2024, month: 2, day: 29 }, time: { hour: 23, minute: 59, second: 58, nano: 7 } },
    uuid: { mostSigBits: 1311768467463790320n, leastSigBits: -2n },
    size: "LARGE",
    level: "HIGH",
    home,
    pet,
    points: [home, { x: 0, y: 0 }],
    counts: new Map([
      ["one", 1],
      ["none", null],
      [null, 2],
    ]),
    ints: [1, -1],
    names: ["a", null, "b"],
    grid: [
      { $type: "int[]", $value: [1, 2] },
      { $type: "int[]", $value: [] },
    ],
    objects: [
      pet,
      { $type: "java.lang.Long", $value: 5n },
      { $type: "java.lang.String", $value: "text" },
      { $type: "frozen.Size", $value: "SMALL" },
      { $type: "java.util.ArrayList", $value: [{ $type: "java.lang.Integer", $value: 1 }] },
      {
        $type: "java.util.HashMap",
        $value: new Map([
          [
            { $type: "java.lang.String", $value: "key" },
            { $type: "java.lang.Boolean", $value: true },
          ],
        ]),
      },
    ],
  };
}

/** An owner who is their own friend, which takes `wrapRoot`. */
export function befriendedOwner() {
  const self = owner();
  return Object.assign(self, { friend: self });
}
