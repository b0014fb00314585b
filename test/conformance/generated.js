// Generated code in place of a loaded registry, for the conformance suite and the benchmark.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { decode } from "protolink";
import { FileSet } from "../../dist/descriptor/protos.js";
import { generate } from "../../dist/generate/generate.js";
import { lookupOf } from "../../dist/schema/type-lookup.js";

/** Generates JavaScript for every file of a descriptor set, imports it, and looks among its exports. */
export async function generatedRegistry(descriptorSet) {
  const { file: files } = decode(FileSet, descriptorSet);
  const names = files.map(({ name }) => name);
  const modules = generate(files, names, { target: "js" }).filter(({ name }) => name.endsWith(".js"));
  const folder = mkdtempSync(join(tmpdir(), "protolink-generated-"));
  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(fileURLToPath(new URL("../..", import.meta.url)), join(folder, "node_modules/protolink"), "junction");
    for (const { name, content } of [{ name: "package.json", content: '{ "type": "module" }' }, ...modules]) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    const loaded = await Promise.all(modules.map(({ name }) => import(pathToFileURL(join(folder, name)))));
    return lookupOf(loaded.flatMap(Object.values).filter((value) => "writeTo" in value || "extendee" in value));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
