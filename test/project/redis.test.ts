import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createClient } from "redis";
import { expect, onTestFinished, test } from "vitest";
import { root, run } from "./project.js";

const HOST = "127.0.0.1";

async function freePort() {
  const probe = createServer().listen(0, HOST);
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Returns the URL only once this server says that it listens, so that no other is ever reached. */
async function startRedis() {
  const port = await freePort();
  const cwd = mkdtempSync(join(tmpdir(), "protolink-redis-"));
  const server = spawn("redis-server", ["--bind", HOST, "--port", String(port), "--save", ""], { cwd });
  const closed = new Promise((resolve) => server.on("close", resolve));
  onTestFinished(async () => {
    server.kill();
    await closed;
    rmSync(cwd, { recursive: true });
  });
  await new Promise((resolve, reject) => {
    let log = "";
    server.on("error", reject);
    closed.then(() => reject(new Error(`redis-server stopped:\n${log}`)));
    server.stdout.on("data", (chunk) => {
      log += chunk;
      if (/ready to accept connections/i.test(log)) resolve(undefined);
    });
  });
  return `redis://${HOST}:${port}`;
}

test("the Redis example caches with an expiry, and reads what Java wrote", async ({ skip }) => {
  if (!process.env.REQUIRE_REDIS && spawnSync("redis-server", ["--version"]).error !== undefined) {
    // Written directly, since the reporter gives no reason for a skipped test.
    process.stderr.write("Skipped the Redis example's test: redis-server is not installed.\n");
    skip();
  }
  const url = await startRedis();
  const env = { ...process.env, FORCE_COLOR: "0" };
  const { stdout } = await run(process.execPath, ["examples/redis.js", url], { cwd: root, env });
  const items = '[{"id":1,"label":"tea"},{"id":2,"label":"milk"},{"id":3,"label":"bread"}]';
  const lines = stdout.trim().split("\n");
  const jsonOf = (line) => JSON.parse(line.slice(line.indexOf(":") + 1));
  expect(lines[0]).toBe("basket: 38 bytes, against 100 as JSON");
  expect(jsonOf(lines[1])).toEqual({ title: "Monday", items: JSON.parse(items) });
  expect(lines[2]).toBe("items: 28 bytes, against 73 as JSON");
  expect(jsonOf(lines[3])).toEqual(JSON.parse(items));
  expect(jsonOf(lines[4])).toEqual({ items: [{}, { id: 1 }, {}, { id: 2, label: "x" }] });
  expect(lines[5]).toBe("Not cached: undefined");

  const client = await createClient({ url }).connect();
  try {
    expect(await client.info("keyspace")).toContain("keys=3,expires=3");
  } finally {
    await client.close();
  }
});
