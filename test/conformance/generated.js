// Generated code in place of a loaded registry, for the conformance suite and the benchmark.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { decode, encode, field, message } from "protolink";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PLUGIN = join(ROOT, createRequire(import.meta.url)("protolink/package.json").bin["protoc-gen-protolink"]);

// What is needed of descriptor.proto and plugin.proto. The rest of a file passes through as unknown fields.
const FileProto = message("FileDescriptorProto", { name: field.string(1) });
const FileSet = message("FileDescriptorSet", { files: field.message(1, () => FileProto).repeated() });
const Request = message("CodeGeneratorRequest", {
  names: field.string(1).repeated(),
  parameter: field.string(2),
  files: field.message(15, () => FileProto).repeated(),
});
const Module = message("CodeGeneratorResponse.File", { name: field.string(1), content: field.string(15) });
const Response = message("CodeGeneratorResponse", {
  error: field.string(1),
  modules: field.message(15, () => Module).repeated(),
});

function generate(descriptorSet) {
  const { files } = decode(FileSet, descriptorSet);
  const input = encode(Request, { names: files.map(({ name }) => name), parameter: "target=js", files });
  const { error, modules } = decode(Response, execFileSync(process.execPath, [PLUGIN], { input, maxBuffer: 2 ** 28 }));
  if (error !== "") throw new Error(error);
  return modules.filter(({ name }) => name.endsWith(".js"));
}

function registryOf(exported) {
  const schemas = exported.filter((value) => "writeTo" in value);
  const extensions = exported.filter((value) => "extendee" in value);
  return {
    findMessage: (name) => schemas.find(({ typeName }) => typeName === name),
    findExtension: (name) => extensions.find((extension) => extension.field.name === name),
    extensionsOf: (name) => extensions.filter(({ extendee }) => extendee.typeName === name),
  };
}

/** Generates JavaScript for every file of a descriptor set, imports it, and looks among its exports. */
export async function generatedRegistry(descriptorSet) {
  const modules = generate(descriptorSet);
  const folder = mkdtempSync(join(tmpdir(), "protolink-generated-"));
  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/protolink"), "junction");
    for (const { name, content } of [{ name: "package.json", content: '{ "type": "module" }' }, ...modules]) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    const loaded = await Promise.all(modules.map(({ name }) => import(pathToFileURL(join(folder, name)))));
    return registryOf(loaded.flatMap(Object.values));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
