// Makes the files that the playground consists of, in memory.
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const own = (path) => fileURLToPath(new URL(path, import.meta.url));

/** One script for the browser, with the protolink that the folder `project` would import. */
export async function bundle(entry, project) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    // An alias is resolved from the working directory, and not from the file that imports it.
    alias: { protolink: "protolink" },
    absWorkingDir: project,
    bundle: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].text;
}

/** Each file's content, by its path in a URL. */
export async function buildPlayground(project) {
  return new Map([
    ["/index.html", await readFile(own("page/index.html"))],
    ["/style.css", await readFile(own("page/style.css"))],
    ["/icon.svg", await readFile(own("page/icon.svg"))],
    ["/page.js", await bundle(own("page/main.js"), project)],
    ["/worker.js", await bundle(own("worker/main.js"), project)],
  ]);
}
