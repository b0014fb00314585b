// Compiles every .proto file under a folder, compares the descriptors with protoc's, and times three compilers.
//
//   npm run build && node bench/proto-tree.js FOLDER
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve, sep } from "node:path";
import protobuf from "protobufjs";
import { SchemaError } from "protolink";
import { compileProto, loadProto } from "protolink/node";
import { WELL_KNOWN_TYPES_DIR } from "./protoc.js";

const ROUNDS = 3;

if (process.argv.length !== 3) {
  console.error("usage: node bench/proto-tree.js FOLDER");
  process.exit(2);
}
const folder = resolve(process.argv[2]);
const options = { includeDirs: [folder] };
const scratch = mkdtempSync(join(tmpdir(), "protolink-tree-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

// The package's launcher would add the start of Node to protoc's time.
const { executable } = JSON.parse(readFileSync(join(WELL_KNOWN_TYPES_DIR, "../assets.json"), "utf8")).find(
  ({ arch, platform }) => arch === process.arch && platform === process.platform,
);

/** Undefined if protoc refuses the files. */
function theirSetOf(names) {
  const [list, output] = [join(scratch, "arguments"), join(scratch, "set.binpb")];
  writeFileSync(list, [`-I${folder}`, "--retain_options", "--include_imports", `-o${output}`, ...names].join("\n"));
  const { status, error } = spawnSync(join(WELL_KNOWN_TYPES_DIR, "../bin", executable), [`@${list}`], {
    cwd: folder,
    stdio: "ignore",
  });
  if (error) throw error;
  return status === 0 ? readFileSync(output) : undefined;
}

function ourSetOf(names) {
  try {
    return compileProto(names, options);
  } catch (error) {
    if (error instanceof SchemaError) return undefined;
    throw error;
  }
}

const verdicts = {
  same: [],
  "refused by both": [],
  different: [],
  "refused by protolink alone": [],
  "refused by protoc alone": [],
};
/** Sets of files that compile together. Files of one tree may clash, so a set that fails is halved. */
const batches = [];

function compare(names) {
  const [theirs, ours] = [theirSetOf(names), ourSetOf(names)];
  if (theirs && ours && theirs.equals(ours)) {
    verdicts.same.push(...names);
    batches.push(names);
  } else if (names.length > 1) {
    compare(names.slice(0, names.length >> 1));
    compare(names.slice(names.length >> 1));
  } else if (theirs) {
    verdicts[ours ? "different" : "refused by protolink alone"].push(...names);
  } else {
    verdicts[ours ? "refused by protoc alone" : "refused by both"].push(...names);
  }
}

function loadWithProtobufjs(names) {
  const root = new protobuf.Root();
  root.resolvePath = (_, name) => join(inTree.has(name) ? folder : WELL_KNOWN_TYPES_DIR, name);
  root.loadSync(names).resolveAll();
}

function succeeds(action) {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

const inTree = new Set(
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".proto"))
    .map((name) => name.replaceAll(sep, "/"))
    .sort(),
);
compare([...inTree]);
console.log(`${inTree.size} files`);
for (const [verdict, names] of Object.entries(verdicts)) {
  console.log(`  ${verdict}: ${names.length}`);
  if (verdict !== "same") for (const name of names) console.log(`    ${name}`);
}
if (verdicts.same.length + verdicts["refused by both"].length < inTree.size) process.exitCode = 1;

const timed = batches.filter((names) => succeeds(() => loadWithProtobufjs(names)));
console.log(
  `The best of ${ROUNDS} rounds, on the ${timed.flat().length} files in ${timed.length} sets that all three load`,
);
for (const [name, load] of Object.entries({
  "protolink, loadProto": (names) => loadProto(names, options),
  "protolink, compileProto": ourSetOf,
  protoc: theirSetOf,
  protobufjs: loadWithProtobufjs,
})) {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    for (const names of timed) load(names);
    return performance.now() - start;
  });
  console.log(`  ${name}: ${Math.round(Math.min(...times))} ms`);
}
