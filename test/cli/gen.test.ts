import { once } from "node:events";
import { chmodSync, existsSync, lstatSync, mkdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, proto3, SHOP } from "../node/folder.js";
import { root, runScript } from "../project/project.js";
import { protolink, startProtolink } from "./commands.js";

const GEN = "gen -I proto --out gen shop/order.proto proto/shop/item.proto";
const NEW_ITEM = proto3("package shop; message Item { string barcode = 1; }");

test("writes a file for each .proto, and touches only those that change", async () => {
  const folder = folderWith(SHOP);
  expect(await protolink(folder, `${GEN} --import-extension .ts`)).toMatchObject({ code: 0, stdout: "", stderr: "" });
  expect(Object.keys(folder.contents("gen"))).toEqual(["shop", "shop/item_pb.ts", "shop/order_pb.ts"]);
  expect(folder.read("gen/shop/order_pb.ts")).toContain("What a customer asked for.");
  expect(folder.read("gen/shop/order_pb.ts")).toContain('"./item_pb.ts"');

  const { ino, mtimeMs } = statSync(folder.path("gen/shop/order_pb.ts"));
  folder.write("proto/shop/item.proto", NEW_ITEM);
  await protolink(folder, `${GEN} --import-extension .ts`);
  expect(folder.read("gen/shop/item_pb.ts")).toContain("barcode");
  expect(statSync(folder.path("gen/shop/order_pb.ts"))).toMatchObject({ ino, mtimeMs });
});

test("the options reach the generated code, which runs", async () => {
  const folder = folderWith({
    ...SHOP,
    "package.json": '{ "type": "module" }',
    "use.js": `import { decode, encode } from "protolink";
      import { Order } from "./gen/shop/order_pb.js";
      const order = decode(Order, encode(Order, { order_id: "7", placed: new Date(0) }));
      console.log(JSON.stringify([order.order_id, order.placed]));`,
  });
  mkdirSync(folder.path("node_modules"));
  symlinkSync(root, folder.path("node_modules/protolink"), "junction");
  await protolink(folder, `${GEN} --target js --keep-case --int64=string --timestamp date`);
  expect(existsSync(folder.path("gen/shop/order_pb.d.ts"))).toBe(true);
  expect(await runScript("use.js", folder.root)).toBe('["7","1970-01-01T00:00:00.000Z"]\n');
});

test("--check names the files that are out of date, and writes nothing", async () => {
  const folder = folderWith(SHOP);
  await protolink(folder, GEN);
  expect(await protolink(folder, `${GEN} --check`)).toMatchObject({ code: 0, stderr: "" });
  rmSync(folder.path("gen/shop/order_pb.ts"));
  folder.write("proto/shop/item.proto", NEW_ITEM);
  const before = folder.contents("gen");
  const { code, stderr } = await protolink(folder, `${GEN} --check`);
  expect(code).toBe(1);
  expect(stderr).toContain("gen/shop/order_pb.ts is missing");
  expect(stderr).toContain("gen/shop/item_pb.ts differs");
  expect(folder.contents("gen")).toEqual(before);
});

test("a run that fails, in compiling or in writing, leaves everything as it was", async () => {
  const folder = folderWith({
    "a.proto": proto3("message A {}"),
    "new/deep/b.proto": proto3("message B {}"),
    "z.proto": proto3("message Z {}"),
    "broken.proto": proto3("message {"),
    "gen/a_pb.ts": "earlier",
    "gen/z_pb.ts/in-the-way": "",
  });
  const before = folder.contents(".");
  for (const [last, text] of [
    ["broken.proto", "broken.proto:2:9: "],
    ["z.proto", "protolink gen: cannot write gen/z_pb.ts: it is a folder\n"],
  ]) {
    const outcome = await protolink(folder, `gen -o gen a.proto new/deep/b.proto ${last}`);
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining(text) });
    expect(folder.contents(".")).toEqual(before);
  }
});

test("a rename that fails takes back those before it", async () => {
  // The third file makes a folder where the second is to go, after that place has been found free.
  const folder = folderWith({ "a.proto": "", "b.proto": "", "b_pb.ts/c.proto": "", "gen/a_pb.ts": "earlier" });
  const before = folder.contents(".");
  const { code, stderr } = await protolink(folder, "gen -o gen a.proto b.proto b_pb.ts/c.proto");
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("cannot write gen/b_pb.ts: ") });
  expect(folder.contents(".")).toEqual(before);
});

test("a replaced file keeps its permissions, and a link stays a link", async () => {
  const folder = folderWith({ "a.proto": proto3("message Apple {}"), "real.ts": "earlier" });
  chmodSync(folder.path("real.ts"), 0o660);
  symlinkSync("real.ts", folder.path("a_pb.ts"));
  await protolink(folder, "gen -o . a.proto");
  expect(lstatSync(folder.path("a_pb.ts")).isSymbolicLink()).toBe(true);
  expect(folder.read("real.ts")).toContain("Apple");
  expect(statSync(folder.path("real.ts")).mode & 0o777).toBe(0o660);
});

test("--watch outlives a broken file, follows imports and stops on a signal", async () => {
  const folder = folderWith({ ...SHOP, "proto/shop/item.proto": proto3("message {") });
  const child = startProtolink(folder, `${GEN} --watch`);
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
  const nextReport = async (): Promise<string> => {
    const { value, done } = await lines.next();
    return done || value === "Watching for changes." ? "" : value + (await nextReport());
  };
  expect(await nextReport()).toContain("shop/item.proto:2:9: ");
  folder.write("proto/shop/item.proto", NEW_ITEM);
  expect(await nextReport()).toBe("Wrote 2 of 2 files.");
  expect(folder.read("gen/shop/item_pb.ts")).toContain("barcode");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
});

test("warns of the code that is imported and is not there, however deep", async () => {
  const folder = folderWith({
    "a.proto": proto3('import "via.proto"; import "unused.proto"; message A { map<string, B> b = 1; }'),
    "via.proto": proto3('import public "b.proto";'),
    "b.proto": proto3('import "c d.proto"; message B {} service S { rpc R(B) returns (C); }'),
    "c d.proto": proto3("message C {}"),
    "unused.proto": "",
  });
  const warning = "protolink gen: warning: the code cannot load until its imports are in gen too; add to the command:";
  const outcome = await protolink(folder, "gen -o gen a.proto");
  expect(outcome).toMatchObject({ code: 0, stderr: `${warning} b.proto 'c d.proto'\n` });
  expect(Object.keys(folder.contents("gen"))).toEqual(["a_pb.ts"]);
  await protolink(folder, "gen -o gen .");
  expect(await protolink(folder, "gen -o gen a.proto")).toMatchObject({ code: 0, stderr: "" });
});

test("a folder stands for its files, on disk or in an include folder", async () => {
  const folder = folderWith({
    ...SHOP,
    "proto/node_modules/a.proto": "broken",
    "proto/.cache/a.proto": "broken",
    "shop/notes.txt": "",
    "empty/notes.txt": "",
  });
  symlinkSync(".", folder.path("proto/loop"));
  const [disk, included, empty] = await Promise.all(
    ["one proto", "two shop", "three empty"].map((rest) => protolink(folder, `gen -I proto -o ${rest}`)),
  );
  expect([disk, included]).toMatchObject(Array(2).fill({ code: 0, stderr: "" }));
  expect(Object.keys(folder.contents("one"))).toEqual(["shop", "shop/item_pb.ts", "shop/order_pb.ts"]);
  expect(folder.contents("two")).toEqual(folder.contents("one"));
  expect(empty).toMatchObject({ code: 1, stderr: "protolink gen: there is no .proto file under empty\n" });
});

test("--watch sees a file that is added to a folder", async () => {
  const folder = folderWith(SHOP);
  const child = startProtolink(folder, "gen -I proto -o gen --watch proto");
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
  expect((await lines.next()).value).toBe("Wrote 2 of 2 files.");
  await lines.next();
  folder.write("proto/new/a.proto", proto3("message A {}"));
  expect((await lines.next()).value).toBe("Wrote 1 of 3 files.");
});

test("warns of JavaScript under a package.json that is not of type module", async () => {
  const folder = folderWith({
    "a.proto": "",
    "package.json": '{ "type": "commonjs" }',
    "esm/package.json": '{ "type": "module" }',
    "esm/bare/package.json": "{}",
  });
  const [here, below, esm, ts] = await Promise.all(
    ["gen --target js", "esm/bare/gen --target js", "esm/gen --target js", "ts"].map((rest) =>
      protolink(folder, `gen a.proto -o ${rest}`),
    ),
  );
  expect(here).toMatchObject({ code: 0, stderr: expect.stringContaining("run: npm pkg set type=module\n") });
  expect(below.stderr).toMatch(/esm\/bare\/package\.json lacks .* in its folder: npm pkg/);
  expect([esm, ts]).toMatchObject(Array(2).fill({ code: 0, stderr: "" }));
});
