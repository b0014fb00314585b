import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const read = (path: string) => readFileSync(join(root, path), "utf8");

export const manifest = JSON.parse(read("package.json"));

/** The files at any depth of a folder, as paths from the root. */
export function filesIn(folder: string, ending: string) {
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(ending))
    .map((path) => `${folder}/${path.replaceAll(sep, "/")}`)
    .sort();
}

export const run = promisify(execFile);

/** Returns what a script prints. Eval is forbidden to it whenever it is forbidden to the tests. */
export async function runScript(path: string, cwd: string) {
  const flags = process.execArgv.filter((flag) => flag === "--disallow-code-generation-from-strings");
  const env = { ...process.env, FORCE_COLOR: "0" };
  return (await run(process.execPath, [...flags, path], { cwd, env })).stdout;
}
