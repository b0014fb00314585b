import { expect, test } from "vitest";
import { folderWith, SHOP } from "../node/folder.js";
import { protolink } from "./commands.js";

const SCHEMA = "-I proto -p shop/order.proto -t shop.Order";

async function inspect(hex: string, flags = "") {
  const outcome = await protolink(folderWith({ ...SHOP, "a.hex": hex }), `inspect --hex a.hex ${flags}`);
  const lines = outcome.stdout.trimEnd().split("\n").slice(1);
  return { ...outcome, rows: lines.map((line) => line.trim().replace(/ +/g, " ")) };
}

test("shows likely readings, and with a schema names and costs", async () => {
  const [bare, named] = await Promise.all([
    inspect("089601 12040a026869 1d0000c03f 2203010203 2b08002c"),
    inspect("0807 12040a026869 1a031bc29b 4801", SCHEMA),
  ]);
  expect(bare.rows).toEqual([
    "0 3 1: varint = 150 (zigzag 75)",
    "3 6 2: len 4 (message)",
    '5 4 1: len 2 = "hi"',
    "9 5 3: i32 = 1.5 (float; integer 1069547520)",
    "14 5 4: len 3 = <01 02 03> (packed 1, 2, 3)",
    "19 5: group",
    "20 2 1: varint = 0",
    "4 end of 5",
  ]);
  expect(named.rows).toEqual([
    "0 2 1 order_id: varint = 7",
    "2 6 2 items: len 4",
    '4 4 1 sku: len 2 = "hi"',
    '8 5 3 note: len 3 = "\\u001b\\u009b"',
    "13 2 9 (unknown): varint = 1 (zigzag -1)",
    "",
    "bytes share count field",
    "6 40.0% 1 shop.Order.items",
    "5 33.3% 1 shop.Order.note",
    "4 26.7% 1 shop.Item.sku",
    "2 13.3% 1 shop.Order.order_id",
    "2 13.3% 1 shop.Order.(unknown)",
  ]);
});

test("shows all that it can read of broken input, and where it broke", async () => {
  const [cut, inner, deep] = await Promise.all([
    inspect("0807 12090a026869"),
    inspect("12010f 0807", SCHEMA),
    inspect("0b".repeat(100_000)),
  ]);
  expect(cut).toMatchObject({ code: 1, stderr: expect.stringContaining("broken at byte 3") });
  expect(cut.rows).toContain('4 4 1: len 2 = "hi"');
  expect(inner.rows.slice(1, 3)).toEqual(["2 1 ! there is no wire type 7 <0f>", "3 2 1 order_id: varint = 7"]);
  expect(deep).toMatchObject({ code: 1, stderr: expect.stringContaining("nested deeper") });
  expect(deep.rows).toHaveLength(102);
});

test("shows the references of a graph, and names the fields within its wrapper", async () => {
  const bytes = "0b 130a016114 1601 0c";
  const [graph, plain] = await Promise.all([inspect(bytes, `--from graph --wrap-root ${SCHEMA}`), inspect(bytes)]);
  expect(graph.code).toBe(0);
  expect(graph.rows.slice(0, 5)).toEqual([
    "0 1 root: group",
    "1 2 items: group",
    '2 3 1 sku: len 1 = "a"',
    "5 end of 2",
    "6 2 2 items: ref = object 1",
  ]);
  expect(plain).toMatchObject({ code: 1, stderr: expect.stringContaining("byte 6: there is no wire type 6") });
});

test.for<[string, number, string]>([
  ["CAc=\n", 1, "give --base64.\n"],
  ["08 96 01\n", 1, "give --hex.\n"],
  ["0807", 0, "give --hex.\n"],
  ['{"orderId": 7}', 1, "use protolink convert --from json.\n"],
])("names the flag that %j needs", async ([input, code, advice]) => {
  const outcome = await protolink(folderWith({ input }), "inspect input");
  expect(outcome).toMatchObject({ code, stderr: expect.stringContaining(advice) });
});

test("a message that happens to be printable gets no advice", async () => {
  const input = `\nA${"https://".padEnd(65, "a")}`;
  expect(await protolink(folderWith({ input }), "inspect input")).toMatchObject({ code: 0, stderr: "" });
});
