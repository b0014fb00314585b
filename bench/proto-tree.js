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

/** Few enough that a clash between two files costs little, and enough that shared imports do not dominate. */
const SET_SIZE = 100;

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
const files = [...inTree];
for (let start = 0; start < files.length; start += SET_SIZE) compare(files.slice(start, start + SET_SIZE));
console.log(`${inTree.size} files`);
for (const [verdict, names] of Object.entries(verdicts)) {
  console.log(`  ${verdict}: ${names.length}`);
  if (verdict !== "same") for (const name of names) console.log(`    ${name}`);
}
if (verdicts.same.length + verdicts["refused by both"].length < inTree.size) process.exitCode = 1;

const loaders = { protobufjs: loadWithProtobufjs, protolink: (names) => loadProto(names, options), protoc: theirSetOf };
const totals = { protobufjs: 0, protolink: 0, protoc: 0 };
let timedFiles = 0;
// They take turns, so that other load on the machine falls on all alike.
for (const names of batches) {
  if (!succeeds(() => loadWithProtobufjs(names))) continue;
  timedFiles += names.length;
  for (const [name, load] of Object.entries(loaders)) {
    const start = performance.now();
    load(names);
    totals[name] += performance.now() - start;
  }
}
console.log(`Loading the ${timedFiles} files of the sets that all three accept`);
for (const [name, total] of Object.entries(totals)) console.log(`  ${name}: ${Math.round(total)} ms`);
