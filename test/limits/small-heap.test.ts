import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SCRIPT = fileURLToPath(new URL("small-heap.js", import.meta.url));

test("hostile input gets a typed refusal within a heap of 256 MiB", () => {
  const flags = ["--max-old-space-size=256", ...process.execArgv.filter((flag) => flag.startsWith("--disallow"))];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, SCRIPT], {
    encoding: "utf8",
    timeout: 55_000,
  });
  const lines = stdout.trim().split("\n");
  expect(status, `the last case to end was ${lines.at(-1)}\n${stderr}`).toBe(0);
  expect(lines.map((line) => JSON.parse(line)).filter(({ expected, outcome }) => outcome !== expected)).toEqual([]);
});
