// What the samples of frozen.proto hold. Nothing here comes from the package.

const leaf = (name: string) => ({ name, children: [], byName: {} });

const known = {
  id: 1,
  highest: {
    aDouble: 1.7976931348623157e308,
    aFloat: 3.4028234663852886e38,
    anInt32: 2147483647,
    anInt64: 9223372036854775807n,
    aUint32: 4294967295,
    aUint64: 18446744073709551615n,
    aSint32: 2147483647,
    aSint64: 9223372036854775807n,
    aFixed32: 4294967295,
    aFixed64: 18446744073709551615n,
    aSfixed32: 2147483647,
    aSfixed64: 9223372036854775807n,
    aBool: true,
    aString: 'é € 😀 "quoted" \\ \r\n\0',
    someBytes: Uint8Array.of(0, 10, 13, 127, 128, 251, 255),
  },
  lowest: {
    aDouble: 5e-324,
    aFloat: -0.10000000149011612,
    anInt32: -2147483648,
    anInt64: -9223372036854775808n,
    aUint32: 1,
    aUint64: 1n,
    aSint32: -2147483648,
    aSint64: -9223372036854775808n,
    aFixed32: 1,
    aFixed64: 1n,
    aSfixed32: -2147483648,
    aSfixed64: -9223372036854775808n,
    aBool: false,
    aString: "a",
    someBytes: Uint8Array.of(0),
  },
  zeros: {
    aDouble: 0,
    aFloat: 0,
    anInt32: 0,
    anInt64: 0n,
    aUint32: 0,
    aUint64: 0n,
    aSint32: 0,
    aSint64: 0n,
    aFixed32: 0,
    aFixed64: 0n,
    aSfixed32: 0,
    aSfixed64: 0n,
    aBool: false,
    aString: "",
    someBytes: Uint8Array.of(),
  },
  setToZero: 0,
  renamed: "other",
  choice: { case: "node", value: leaf("chosen") },
  color: -1,
  size: 2,
  // The open enum has no name for 9.
  colors: [1, 0, 9],
  packed: [0n, -1n, 9007199254740993n],
  expanded: [-1, 0, 300],
  doubles: [0.1, -0, Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY],
  // The length of the last takes two bytes.
  strings: ["", "x", "long ".repeat(26)],
  byString: { "": 0, one: 1 },
  byInt64: { "-9007199254740993": leaf("far"), "2": leaf("") },
  byBool: { false: 1, true: 0 },
  part: { count: 3 },
  parts: [{ count: 0 }, { count: 4 }],
  wellKnown: {
    any: { typeUrl: "type.googleapis.com/frozen.Node", value: Uint8Array.of(0x0a, 2, 0x69, 0x6e) },
    timestamp: { seconds: 1700000000n, nanos: 123456789 },
    duration: { seconds: -1n, nanos: -500000000 },
    struct: {
      fields: {
        list: {
          kind: {
            case: "listValue",
            value: {
              values: [
                { kind: { case: "nullValue", value: 0 } },
                { kind: { case: "numberValue", value: 1.5 } },
                { kind: { case: "stringValue", value: "s" } },
                { kind: { case: "boolValue", value: false } },
                { kind: { case: "structValue", value: { fields: {} } } },
              ],
            },
          },
        },
      },
    },
    mask: { paths: ["highest.a_double", "id"] },
    empty: {},
    wrappedInt64: { value: -5n },
    wrappedString: { value: "" },
  },
  last: true,
  "[frozen.note]": "extended",
  "[frozen.links]": [leaf("linked")],
};

/** Fields 50 to 53, one of each wire type but a group, and then a number that the closed enum of field 12 lacks. */
const unknownScalars = [
  Uint8Array.of(0x90, 3, 0x96, 1),
  Uint8Array.of(0x99, 3, 1, 2, 3, 4, 5, 6, 7, 8),
  Uint8Array.of(0xa2, 3, 2, 0x68, 0x69),
  Uint8Array.of(0xad, 3, 1, 2, 3, 4),
  Uint8Array.of(0x60, 9),
];

/** Field 54. */
const unknownGroup = Uint8Array.of(0xb3, 3, 8, 1, 0xb4, 3);

/** A frozen.Sample with every kind of field, as each format holds it. JSON and text hold no unknown fields. */
export const full = {
  binary: { ...known, $unknown: [...unknownScalars, unknownGroup] },
  graph: { ...known, $unknown: unknownScalars },
  textual: known,
};

const blank = {
  renamed: "",
  color: 0,
  colors: [],
  packed: [],
  expanded: [],
  doubles: [],
  strings: [],
  byString: {},
  byInt64: {},
  byBool: {},
  parts: [],
  last: false,
};

/** What follows the full message in each list, stream and message file. */
export const followers = [
  { ...blank, id: 0 },
  { ...blank, id: 3, choice: { case: "number", value: 0 } },
  { ...blank, id: 4, choice: { case: "word", value: "end" } },
];

interface Node {
  name: string;
  next?: Node;
  children: Node[];
  byName: Record<string, Node>;
}

/** A frozen.Node in which one child is shared and another, though equal to it, is not; and two more form a ring. */
export function web(): Node {
  const shared = leaf("twin");
  const first: Node = leaf("first");
  first.next = { ...leaf("second"), next: first };
  return { name: "root", next: first, children: [shared, leaf("twin"), shared], byName: { shared } };
}

/** The same, with a cycle through the root too, which takes `wrapRoot`. */
export function rootedWeb(): Node {
  const root = web();
  root.byName.root = root;
  return root;
}
