// The targets are TypeScript, as are the helpers that they share with the tests, and Node 20 runs only JavaScript.
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const plugin = {
  name: "fuzz",
  setup({ onResolve, onLoad }) {
    // This one is JavaScript, and imports from dist/ by a relative path.
    onResolve({ filter: /conformance\/generated\.js$/ }, ({ path, importer }) => ({
      path: new URL(path, pathToFileURL(importer)).href,
      external: true,
    }));
    // A helper finds its files from where its source is.
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path))),
      loader: "ts",
    }));
  },
};

export function compileTargets(outdir) {
  return build({
    absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
    entryPoints: ["index.ts"],
    outdir,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    plugins: [plugin],
  });
}
