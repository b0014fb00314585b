// The build that Node imports, under dist/bundle.
import { posix } from "node:path";
import { expect, test } from "vitest";
import { manifest, read, root, run } from "./project.js";

const entries = Object.entries<any>(manifest.exports).filter(([, target]) => target.default !== undefined);

async function evaluate(script: string) {
  const { stdout } = await run(process.execPath, ["--input-type=module", "--eval", script], { cwd: root });
  return JSON.parse(stdout);
}

/** The files that importing `path` loads. */
function loadedBy(path: string) {
  const files = new Set([posix.normalize(path)]);
  for (const file of files) {
    for (const [, name] of read(file).matchAll(/^(?:import |(?:import|export) .* from )'(\.[^']+)';$/gm)) {
      files.add(posix.join(posix.dirname(file), name));
    }
  }
  return [...files].map((file) => posix.basename(file));
}

test("each entry gives Node the exports that it gives a bundler", async () => {
  const namesIn = (specifiers: string[]) =>
    evaluate(`const modules = await Promise.all(${JSON.stringify(specifiers)}.map((name) => import(name)));
      console.log(JSON.stringify(modules.map(Object.keys)));`);
  const forNode = await namesIn(entries.map(([entry]) => `protolink${entry.slice(1)}`));
  expect(forNode).toEqual(await namesIn(entries.map(([, target]) => target.module)));
  expect(forNode[0]).toContain("encode");
});

test("all entries share one copy of each class", async () => {
  const script = `import { DecodeError, SchemaError, message } from "protolink";
    import { fromJson } from "protolink/json";
    import { loadProto } from "protolink/node";
    const thrownBy = (action) => { try { action(); } catch (error) { return error; } };
    console.log(JSON.stringify([
      import.meta.resolve("protolink").endsWith("/dist/bundle/index.js"),
      thrownBy(() => fromJson(message("M", {}), "{")) instanceof DecodeError,
      thrownBy(() => loadProto([])) instanceof SchemaError,
    ]));`;
  expect(await evaluate(script)).toEqual([true, true, true]);
});

test("the main entry loads one chunk, which has no compiler and no text formats", () => {
  expect(loadedBy(manifest.exports["."].node)).toEqual(["index.js", "chunk-core.js"]);
  const foreign = /^(class Linker|function toJson|function toText)[ (]/m;
  expect(read("dist/bundle/chunk-core.js")).not.toMatch(foreign);
  for (const chunk of ["compiler", "json", "text"]) expect(read(`dist/bundle/chunk-${chunk}.js`)).toMatch(foreign);
});

test("JSON loads no compiler, and the compiler no JSON", () => {
  expect(loadedBy(manifest.exports["./json"].node).sort()).toEqual(["chunk-core.js", "chunk-json.js", "json.js"]);
  expect(loadedBy(manifest.exports["./node"].node)).not.toContain("chunk-json.js");
});

test("constants and classes stay so, for V8 to fold", () => {
  const core = read("dist/bundle/chunk-core.js");
  expect(core).toMatch(/^class Input /m);
  expect(core).toMatch(/^const MAX_FIELD_NUMBER /m);
});
