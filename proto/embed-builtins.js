// Writes src/proto/builtin-data.ts: the descriptors of the files that protoc ships under google/protobuf.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import protobuf from "protobufjs/minimal.js";

const manifestPath = createRequire(import.meta.url).resolve("protoc/package.json");
const manifest = JSON.parse(readFileSync(manifestPath, "utf8"));
const includeDir = join(dirname(manifestPath), "include");

function descriptorSetOf(names) {
  const scratch = mkdtempSync(join(tmpdir(), "protolink-build-"));
  try {
    const output = join(scratch, "set.binpb");
    const launcher = join(dirname(manifestPath), manifest.bin.protoc);
    execFileSync(process.execPath, [launcher, "-I.", "--retain_options", `-o${output}`, ...names], { cwd: includeDir });
    return readFileSync(output);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** The bytes of the reader's next field, which is length-delimited. protolink itself is not built yet. */
function nextField(reader) {
  reader.uint32();
  return Buffer.from(reader.bytes());
}

const names = readdirSync(includeDir, { recursive: true })
  .filter((path) => path.endsWith(".proto"))
  .map((path) => path.replaceAll(sep, "/"))
  .sort();

const entries = [];
for (const set = protobuf.Reader.create(descriptorSetOf(names)); set.pos < set.len; ) {
  const file = nextField(set);
  const name = nextField(protobuf.Reader.create(file)).toString();
  entries.push(`  [${JSON.stringify(name)}, "${file.toString("base64")}"],`);
}

writeFileSync(
  new URL("../src/proto/builtin-data.ts", import.meta.url),
  `// Made by proto/embed-builtins.js. Do not edit.
/*! Descriptors from the Protocol Buffers project ${manifest.version}. Copyright Google Inc. and others, BSD-3-Clause. */

/** Each file's FileDescriptorProto in base64, by its name. */
export const BUILTIN_DATA: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
${entries.join("\n")}
]);
`,
);
