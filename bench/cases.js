import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { create, toBinary } from "@bufbuild/protobuf";
import { PAYLOADS } from "./payloads/index.js";
import { compileDescriptorSet, WELL_KNOWN_TYPES_DIR } from "./protoc.js";
import { Random } from "./random.js";
import { loadReference } from "./reference.js";

export function builtInCases() {
  const dir = fileURLToPath(new URL("protos", import.meta.url));
  return PAYLOADS.map(({ build, ...entry }) => ({
    ...entry,
    dir,
    getBytes: (descriptor) => toBinary(descriptor, create(descriptor, build(new Random(entry.name), descriptor))),
  }));
}

/** npm runs a script from the package's root, and leaves the caller's directory in INIT_CWD. */
export function callersPath(path) {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

export function corpusCases(folder) {
  const dir = callersPath(folder);
  const index = join(dir, "cases.json");
  const entries = JSON.parse(readFileSync(index, "utf8"));
  const isComplete = (entry) => ["name", "proto", "type"].every((key) => typeof entry?.[key] === "string");
  if (!Array.isArray(entries) || entries.length === 0 || !entries.every(isComplete)) {
    throw new Error(`${index} must list one or more cases, each with "name", "proto" and "type"`);
  }
  return entries.map((entry) => ({ ...entry, dir, getBytes: () => readFileSync(join(dir, `${entry.name}.binpb`)) }));
}

export function selectCases(cases, names) {
  if (names === undefined) return cases;
  const known = cases.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`no case "${unknown}"; choose from ${known.join(", ")}`);
  return cases.filter(({ name }) => names.includes(name));
}

/** The result is plain data, since it crosses to a child process. */
export function loadCase({ name, proto, type, dir, getBytes }) {
  const includeDirs = [dir, WELL_KNOWN_TYPES_DIR];
  const descriptorSet = compileDescriptorSet(proto, includeDirs);
  const bytes = getBytes(loadReference({ descriptorSet, type }).descriptor);
  return { name, proto, type, includeDirs, descriptorSet, bytes };
}
