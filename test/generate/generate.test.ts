import { create, decode, encode, equals, SchemaError, validate } from "protolink";
import { fromText, toText } from "protolink/text";
import { Timestamp } from "protolink/wkt";
import { describe, expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { expectBytes } from "../support/bytes.js";
import { protocEncode } from "../support/protoc.js";
import { descriptorsOf, under, workspace } from "./workspace.js";

const AWKWARD = `Object Array Error Uint8Array Set String Date Infinity MSchema MInit PlainM Init Unchecked messageType
  append undefined globalThis class default then value input list key number any type`.split(/\s+/);

const sources = {
  "names.proto": `syntax = "proto3"; package names;
    import "a/shop.proto";
    ${AWKWARD.map((name) => `message ${name} { double d = 1; bytes b = 2; map<bool, M> m = 3; }`).join("\n")}
    // Ends */ early? \u2028 @internal
    // @ts-expect-error
    message M { message N { int32 nested = 1; } N n = 1; M_N flat = 2; shop.Order order = 3; Order own = 4; }
    message M_N { string flat = 1; }
    message Order { int32 constructor = 1; int32 __proto__ = 2; }
    enum E { ZERO = 0; __proto__ = 1; }
    message All { ${AWKWARD.map((name, i) => `repeated .names.${name} f${i} = ${i + 1};`).join(" ")} }`,
  "a/shop.proto": `syntax = "proto3"; package shop;
    import "google/protobuf/descriptor.proto";
    import "google/protobuf/struct.proto";
    import "google/protobuf/timestamp.proto";
    import "b/old.proto";
    extend google.protobuf.FieldOptions { string unit = 50000; }
    // What a customer asked for.
    message Order {
      reserved "gone";
      int64 order_id = 1; // Never reused.
      string note = 2 [deprecated = true, json_name = "re\\"mark"];
      google.protobuf.Timestamp placed_at = 3;
      google.protobuf.Struct meta = 4;
      repeated google.protobuf.Value extras = 5;
      oneof pay {
        // By card.
        string card = 6;
        old.Box box = 7;
      }
      State state = 8;
    }
    enum State { NEW = 0; DONE = 1 [deprecated = true]; }
    service Shop {
      // Follows an order.
      rpc Watch(Order) returns (stream google.protobuf.Timestamp);
    }`,
  "b/old.proto": `syntax = "proto2"; package old;
    message Box {
      required int32 id = 1;
      optional int64 big = 2 [default = 9223372036854775807];
      optional bytes raw = 3 [default = "\\001\\377"];
      optional double far = 4 [default = -inf];
      optional Size size = 5 [default = LARGE];
      extensions 100 to 199;
    }
    enum Size { SMALL = 1; LARGE = 2; }
    extend Box { repeated int32 near = 100; }
    message Bag { option message_set_wire_format = true; extensions 4 to max; }
    extend Bag { optional Box boxed = 4; }`,
  "b/more.proto": `syntax = "proto2"; package more; import "b/old.proto";
    message Outer { extend old.Box { optional string label = 101; } }`,
  "sparse.proto": `syntax = "proto2";
    message Sparse { ${[1, 2, 3, 4, 5].map((number) => `optional bool f${number} = ${number};`).join(" ")} }
    service Idle {}`,
  "empty.proto": 'syntax = "proto3";',
};

const USAGE = `import { decode, encode, type InferInit } from "protolink";
import { Timestamp } from "protolink/wkt";
import { Order, Shop, State } from "./a/shop_pb.js";
import { Box, near, Size } from "./b/old_pb.js";
import { Object as Thing, type MInit$ } from "./names_pb.js";

export const order: Order = decode(Order, encode(Order, { orderId: 1, placedAt: new Date(), state: 7, note: null }));
export const id: bigint = order.orderId;
export const done: State = State.DONE;
export const streams: true = Shop.methods.watch.serverStreaming;
export const request: InferInit<typeof Shop.methods.watch.input> = order;
export const list: number[] | undefined = near.get(decode(Box, new Uint8Array()));
export const thing: Thing = Thing.newMessage();
export const init: MInit$ = { n: { nested: 1 } };
export const inferred = [Size, Timestamp, Order, Shop, near] as const;
// @ts-expect-error The key is in lowerCamelCase.
encode(Order, { order_id: 1 });
// @ts-expect-error A member of a oneof is not a key.
encode(Order, { card: "x" });
// @ts-expect-error A closed enum takes only its own numbers.
encode(Box, { size: 3 });
`;

const descriptors = descriptorsOf(sources);
const run = (options?) => generate(descriptors, Object.keys(sources), options);
const usage = { name: "usage.ts", content: USAGE };
const space = workspace([
  ...under("ts", [...run(), usage]),
  ...under("js", [...run({ target: "js" }), usage]),
  ...under("mapped", run({ keepCase: true, int64: "number", timestamp: "date", struct: "json", typedArrays: true })),
]);
const textOf = (name, options?) => run(options).find((file) => file.name === name).content;

test("the code compiles under the strictest settings, and its types refuse mistakes", () => {
  expect(space.typeErrors()).toBe("");
});

describe.each(["ts", "js"])("target %s", (target) => {
  const load = (stem) => space.import(`${target}/${stem}_pb.${target}`);

  test("any name can be a message's", async () => {
    const names = await load("names");
    for (const name of AWKWARD) expect(names[name].typeName).toBe(`names.${name}`);
    const text = AWKWARD.map((_, i) => `f${i} { d: 1 b: "x" m { key: true value { n { nested: 1 } } } }`).join(" ");
    const bytes = protocEncode(sources, "names.All", text);
    expect(encode(names.All, decode(names.All, bytes))).toEqual(bytes);
    expect([names.M_N.typeName, names.M_N$.typeName]).toEqual(["names.M_N", "names.M.N"]);
    expect(Object.keys(names.E)).toEqual(["ZERO", "__proto__"]);
    expectBytes(encode(names.Order, {}), "");
  });

  test("a schema works with the formats and operations", async () => {
    const { Order, Shop } = await load("a/shop");
    const order = create(Order, { orderId: 5, placedAt: new Date(1000) });
    expectBytes(encode(Order, order), "08051a020801");
    expect(equals(Order, fromText(Order, `gone: 1 ${toText(Order, order)}`), order)).toBe(true);
    expect(validate(Order, { order_id: 1 })[0].message).toContain("orderId");
    expect(Order.fields[1].jsonName).toBe('re"mark');
    expect(Shop.methods.watch).toMatchObject({ name: "Watch", input: Order, output: Timestamp, serverStreaming: true });
  });

  test("a required field is missed through other files", async () => {
    const { M } = await load("names");
    const partial = { order: { pay: { case: "box", value: {} } } };
    expect([M.isInitialized(partial), M.isInitialized({})]).toEqual([false, true]);
    expect(() => decode(M, encode(M, partial, { allowPartial: true }))).toThrow("names.M.order.box.id");
  });

  test("~standard gives a whole message, or the first fault", async () => {
    const { validate } = (await load("a/shop")).Order["~standard"];
    expect(validate({ orderId: 1 })).toEqual({ value: { orderId: 1n, note: "", extras: [], state: 0 } });
    expect(validate({ note: 1 }).issues).toEqual([{ message: expect.stringMatching(/^shop.Order.note: wrong-type/) }]);
  });

  test("defaults are exact", async () => {
    const { Box } = await load("b/old");
    expect(Box.defaults).toEqual({ big: 2n ** 63n - 1n, raw: Uint8Array.of(1, 255), far: -Infinity, size: 2 });
  });

  test("an extension is a field in its message's own file, and otherwise lies in $unknown", async () => {
    const [{ Box, Bag, near }, { Outer_label }] = await Promise.all([load("b/old"), load("b/more")]);
    const box = { id: 1 };
    near.set(box, [2]);
    Outer_label.set(box, "x");
    expect(Object.keys(box)).toEqual(["id", "[old.near]", "$unknown"]);
    const bytes = protocEncode(sources, "old.Box", 'id: 1 [old.near]: 2 [more.Outer.label]: "x"');
    expect(encode(Box, box)).toEqual(bytes);
    expect(Outer_label.get(decode(Box, bytes))).toBe("x");
    expect(encode(Bag, { "[old.boxed]": { id: 1 } })).toEqual(
      protocEncode(sources, "old.Bag", "[old.boxed] { id: 1 }"),
    );
  });

  test("descriptor.proto is generated for a file that extends it", async () => {
    const [{ unit }, { FieldOptions }] = await Promise.all([load("a/shop"), load("google/protobuf/descriptor")]);
    expect(unit.extendee).toBe(FieldOptions);
  });
});

test("two modules of one package work side by side, each with its own mapping", async () => {
  const [plain, mapped] = await Promise.all([space.import("ts/a/shop_pb.ts"), space.import("mapped/a/shop_pb.ts")]);
  const order = { order_id: 5, placed_at: new Date(1000), meta: { k: "v" }, extras: [null] };
  const bytes = encode(plain.Order, decode(plain.Order, encode(mapped.Order, order)));
  expect(decode(mapped.Order, bytes)).toEqual({ ...order, note: "", state: 0 });
  expect((await space.import("mapped/b/old_pb.ts")).Box.defaults).not.toHaveProperty("big");
});

test("comments and deprecations are carried, whatever their bytes", () => {
  const text = textOf("a/shop_pb.ts");
  expect(text).toContain("/** What a customer asked for. */\nexport type Order =");
  expect(text).toContain("/** Never reused. */\n  orderId: bigint;");
  expect(text).toMatch(/@deprecated \*\/\s+note: string/);
  expect(text).toMatch(/@deprecated \*\/\s+DONE: 1/);
  expect(text).toMatch(/By card\. \*\/\s+case: "card"/);
  expect(text).toMatch(/Follows an order\. \*\/\s+readonly watch:/);
  const files = descriptorsOf({ "a.proto": 'syntax = "proto3";\n// caf~\nmessage A {}' });
  files[0].sourceCodeInfo[files[0].sourceCodeInfo.indexOf(0x7e)] = 0xe9;
  expect(generate(files, ["a.proto"])[0].content).toContain("/** caf\ufffd */");
});

test("a file's code is the same whatever is generated with it", () => {
  const alone = generate(descriptors, ["a/shop.proto"]);
  expect(alone.map(({ name }) => name)).toEqual(["a/shop_pb.ts", "google/protobuf/descriptor_pb.ts"]);
  for (const { name, content } of alone) expect(content).toBe(textOf(name));
});

test.for([".js", ".ts", ""])("imports can end in %j", (importExtension) => {
  const specifiers = [...textOf("a/shop_pb.ts", { importExtension }).matchAll(/ from "(.*)";/g)].map(
    ([, name]) => name,
  );
  const relative = ["../b/old_pb", "../google/protobuf/descriptor_pb"].map((stem) => stem + importExtension);
  expect(specifiers).toEqual(["protolink/runtime", "protolink/wkt", ...relative]);
});

test("bad options and files are refused", () => {
  const empty = descriptors.find(({ name }) => name === "empty.proto");
  const only = (file) => () => generate([file], [file.name]);
  const [message] = descriptors.find(({ name }) => name === "b/more.proto").messageType;
  const faults = [
    [() => run({ target: "go" }), "target"],
    [() => run({ int64: "long" }), "int64"],
    [() => run({ importExtension: ".mjs" }), "importExtension"],
    [() => run({ target: "js", importExtension: ".ts" }), "cannot be .ts"],
    [() => generate(descriptors, ["name.proto"]), "names.proto"],
    [() => generate([empty, { ...empty, name: "empty" }], ["empty.proto", "empty"]), "both"],
    [only({ ...empty, name: "../up.proto" }), "relative path"],
    [only({ ...empty, sourceCodeInfo: Uint8Array.of(10, 5) }), "broken"],
    [only({ ...empty, messageType: [message] }), "old.Box"],
    [only({ ...empty, messageType: [{ ...message, name: "a b", extension: [] }] }), "identifier"],
  ];
  for (const [action, text] of faults) {
    expect(action).toThrow(SchemaError);
    expect(action).toThrow(text);
  }
});
