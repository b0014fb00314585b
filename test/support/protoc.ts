// The reference compiler, from the npm package `protoc`.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// The package's own launcher would start Node once more for each run.
const PACKAGE = fileURLToPath(new URL("../../node_modules/protoc", import.meta.url));
const assets: Record<string, string>[] = JSON.parse(readFileSync(join(PACKAGE, "assets.json"), "utf8"));
const asset = assets.find(({ arch, platform }) => arch === process.arch && platform === process.platform);
if (asset === undefined) throw new Error(`there is no protoc for ${process.platform} on ${process.arch}`);
const PROTOC = join(PACKAGE, "bin", asset.executable);

/** The text of .proto files, by name. They may import the well-known types. */
export type Sources = Record<string, string>;

function inFolderOf<T>(sources: Sources, action: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "protolink-"));
  try {
    for (const [name, text] of Object.entries(sources)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function run(cwd: string, args: string[], input?: string | Uint8Array): Uint8Array {
  return new Uint8Array(execFileSync(PROTOC, ["-I.", ...args], { cwd, input, stdio: "pipe", maxBuffer: 1 << 28 }));
}

/** Compiles all the files in one run. */
export function descriptorSetOf(sources: Sources, flags = ["--include_imports"]): Uint8Array {
  return inFolderOf(sources, (folder) => {
    run(folder, [...flags, "--descriptor_set_out=set.binpb", ...Object.keys(sources)]);
    return new Uint8Array(readFileSync(join(folder, "set.binpb")));
  });
}

/** The bytes of a message that is given in the text format. Map keys are sorted. */
export function protocEncode(sources: Sources, typeName: string, text: string): Uint8Array {
  return inFolderOf(sources, (folder) =>
    run(folder, [`--encode=${typeName}`, "--deterministic_output", ...Object.keys(sources)], text),
  );
}
