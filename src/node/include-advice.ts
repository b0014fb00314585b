// The way forward from a .proto file or an import that is not found.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { SchemaError } from "../schema/schema-error.js";
import { type IncludePath, nameWithin } from "./include-path.js";

/** For the error of a missing import, one that also says which include folder to add. Any other is returned as it is. */
export function withIncludeAdvice(error: unknown, includes: IncludePath): unknown {
  const name = includes.missed.at(-1);
  if (!(error instanceof SchemaError) || error.file === undefined || name === undefined) return error;
  const [head, ...excerpt] = error.message.split("\n");
  const start = head.indexOf(`cannot find ${JSON.stringify(name)}`);
  const importer = start < 0 ? undefined : includes.find(error.file);
  if (importer === undefined) return error;
  const folder = ancestorWith(name, importer);
  const advice =
    folder === undefined
      ? `add the folder that its name starts from with ${includes.spell()}`
      : `it is in ${folder}, so add ${includes.spell(folder)}`;
  return new SchemaError([`${head.slice(start)}; ${advice}`, ...excerpt].join("\n"), error);
}

/** The nearest folder above `path` that holds `name`, as seen from the current folder if it lies within that. */
function ancestorWith(name: string, path: string): string | undefined {
  for (let folder = dirname(resolve(path)); ; folder = dirname(folder)) {
    if (existsSync(join(folder, name))) return (nameWithin(".", folder) ?? folder) || ".";
    if (folder === dirname(folder)) return undefined;
  }
}
