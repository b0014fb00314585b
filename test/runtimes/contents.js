import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";

const RELATIVE_IMPORT = /\b(?:from |import |import\()["'](\.\.?\/[^"'$]+\.js)["']/g;
const ALWAYS_PACKED = ["LICENSE", "README.md", "package.json"];

/** A module's code and its declarations count as one. */
const moduleOf = (path) => posix.normalize(path).replace(/\.(js|d\.ts)$/, "");

/** The files of an installed package to which no entry and no command leads. */
export function unreachableFiles(folder) {
  const read = (path) => readFileSync(join(folder, path), "utf8");
  const files = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  const { exports, bin, browser } = JSON.parse(read("package.json"));
  const targets = [bin, browser, ...Object.values(exports).filter((target) => typeof target === "object")];

  const reached = new Set([...ALWAYS_PACKED, ...targets.flatMap(Object.values).map(moduleOf)]);
  for (const module of reached) {
    for (const file of [`${module}.js`, `${module}.d.ts`].filter((file) => files.includes(file))) {
      for (const [, name] of read(file).matchAll(RELATIVE_IMPORT)) {
        reached.add(moduleOf(posix.join(posix.dirname(file), name)));
      }
    }
  }
  return files.filter((file) => !reached.has(moduleOf(file)));
}
