import { once } from "node:events";
import { promisify } from "node:util";
import { Client, credentials, makeClientConstructor, status } from "@grpc/grpc-js";
import { serviceClient, serviceDefinition } from "protolink/grpc";
import { loadProto } from "protolink/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderWith } from "../node/folder.js";
import { COUNTER, serve } from "./counter.js";

const BIG = 2n ** 53n + 1n;
const forbidsEval = process.execArgv.includes("--disallow-code-generation-from-strings");

function ours() {
  const { root } = folderWith(COUNTER);
  return loadProto("counter.proto", { includeDirs: [root] }).service("demo.Counter");
}

async function theirs() {
  const { loadSync } = await import("@grpc/proto-loader");
  return loadSync(folderWith(COUNTER).path("counter.proto"), { longs: String, defaults: true })["demo.Counter"];
}

function open(Class, address) {
  const client = new Class(address, credentials.createInsecure());
  onTestFinished(() => client.close());
  return client;
}

/** `int64` gives a number as the client's codec holds it. */
async function expectFourKinds(client, int64) {
  const data = Buffer.alloc(100_000, "\x00\xff\x07", "latin1");
  const echoed = await promisify(client.echo).call(client, { value: int64(-BIG), note: "é😀", data });
  expect(echoed).toMatchObject({ value: int64(-BIG), note: "é😀" });
  expect(data.equals(echoed.data)).toBe(true);

  const counts = await client.upTo({ value: int64(3) }).toArray();
  expect(counts.map(({ value }) => value)).toEqual([1, 2, 3].map(int64));

  const total = await new Promise((resolve, reject) => {
    const call = client.sum((error, response) => (error ? reject(error) : resolve(response.value)));
    for (const value of [BIG, 0, 2]) call.write({ value: int64(value) });
    call.end();
  });
  expect(total).toBe(int64(BIG + 2n));

  const both = client.double();
  for (const value of [4n, BIG]) {
    both.write({ value: int64(value) });
    expect((await once(both, "data"))[0].value).toBe(int64(value * 2n));
  }
  both.end();
  expect((await once(both, "status"))[0].code).toBe(status.OK);
}

describe.skipIf(forbidsEval)("with @grpc/proto-loader, which needs eval", () => {
  test("our server answers its client", async () => {
    const address = await serve(serviceDefinition(ours()));
    await expectFourKinds(open(makeClientConstructor(await theirs(), "Counter"), address), String);
  });

  test("its server answers our client", async () => {
    await expectFourKinds(serviceClient(ours(), open(Client, await serve(await theirs(), { int64: String }))), BigInt);
  });
});

test("a definition makes a client class of grpc-js too", async () => {
  const definition = serviceDefinition(ours());
  await expectFourKinds(open(makeClientConstructor(definition, "Counter"), await serve(definition)), BigInt);
});

test("a wrong value on either side fails the call", async () => {
  const { echo } = serviceClient(ours(), open(Client, await serve(serviceDefinition(ours()))));
  const failure = (text) => ({ code: status.INTERNAL, details: expect.stringContaining(text) });
  await expect(promisify(echo)({ value: 1.5 })).rejects.toMatchObject(failure("demo.Count.value"));
  await expect(promisify(echo)({ note: "wrong" })).rejects.toMatchObject(failure("serializing response"));
});

test("the options reach the codec", () => {
  const { echo } = serviceDefinition(ours(), { shared: true, discardUnknown: true });
  const [first, second] = [1n, 2n].map((value) => echo.requestSerialize({ value }));
  expect([first.toString("hex"), second.toString("hex")]).toEqual(["0801", "0802"]);
  expect(first.buffer.byteLength).toBeGreaterThan(2);
  expect(echo.requestDeserialize(Uint8Array.of(0x78, 1))).not.toHaveProperty("$unknown");
});
