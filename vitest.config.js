import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";

const { exports } = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));

// Tests import the package by its public names, which resolve to the source of each entry.
const alias = Object.entries(exports)
  .filter(([, target]) => target.default !== undefined)
  .map(([entry, target]) => ({
    find: new RegExp(`^protolink${entry.slice(1)}$`),
    replacement: fileURLToPath(new URL(target.default.replace("dist", "src").replace(/js$/, "ts"), import.meta.url)),
  }));

/** What would only be repeated without eval: tests of the commands, the build, the types and the .proto compiler. */
const SAME_WITHOUT_EVAL = [
  "test/cli/!(convert).test.ts",
  "test/generate/{agreement,well-known}.test.ts",
  "test/**/types.test.ts",
  "test/limits/{linear-time,small-heap}.test.ts",
  "test/node/{load-proto,watch-proto}.test.ts",
  "test/project/{api,bundle,chunks,imports,redis}.test.ts",
  "test/proto/{cases,link,syntax}.test.ts",
];

const project = (name, { execArgv = [], exclude = [] } = {}) => ({
  resolve: { alias },
  test: {
    name,
    execArgv,
    include: ["test/**/*.test.ts"],
    exclude: [...defaultExclude, ...exclude],
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      project("default"),
      project("no-eval", { execArgv: ["--disallow-code-generation-from-strings"], exclude: SAME_WITHOUT_EVAL }),
    ],
  },
});
