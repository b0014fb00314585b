import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";

/** A warning, if the package.json that governs `out` does not have Node read .js files as ES modules. */
export function moduleTypeWarning(out: string): string | undefined {
  const manifest = nearestManifest(resolve(out));
  if (manifest === undefined || !lacksModuleType(manifest)) return undefined;
  const where = dirname(manifest) === process.cwd() ? "" : " in its folder";
  return (
    `the code is ES modules, but ${relative(".", manifest)} lacks "type": "module", so Node may refuse it; ` +
    `run${where}: npm pkg set type=module`
  );
}

function nearestManifest(folder: string): string | undefined {
  const path = join(folder, "package.json");
  if (existsSync(path)) return path;
  return folder === dirname(folder) ? undefined : nearestManifest(dirname(folder));
}

function lacksModuleType(manifest: string): boolean {
  try {
    return JSON.parse(new TextDecoder().decode(readFileSync(manifest))).type !== "module";
  } catch {
    // Node says clearly what is wrong with a package.json that it cannot read.
    return false;
  }
}
