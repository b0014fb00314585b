import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const { exports } = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));

// Tests import the package by its public names, which resolve to the source of each entry.
const alias = Object.entries(exports)
  .filter(([, target]) => target.default !== undefined)
  .map(([entry, target]) => ({
    find: new RegExp(`^protolink${entry.slice(1)}$`),
    replacement: fileURLToPath(new URL(target.default.replace("dist", "src").replace(/js$/, "ts"), import.meta.url)),
  }));

const project = (name, execArgv) => ({
  resolve: { alias },
  test: { name, execArgv, include: ["test/**/*.test.ts"], isolate: false, testTimeout: 60_000, hookTimeout: 60_000 },
});

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [project("default", []), project("no-eval", ["--disallow-code-generation-from-strings"])],
  },
});
