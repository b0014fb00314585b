import { protobuf } from "protolink";
import { graph, protostuff } from "protolink/protostuff";
import { loadSubjects } from "../subjects.js";
import type { Target } from "../target.js";
import { binaryTarget, javaTarget } from "./binary.js";
import { descriptorTarget, protoTarget } from "./schemas.js";
import { fieldTarget, framesTarget, linesTarget } from "./streams.js";
import { jsonTarget, textTarget } from "./textual.js";

export const TARGETS: Record<string, () => Promise<Target>> = {
  protobuf: async () => binaryTarget(protobuf, await loadSubjects()),
  protostuff: async () => binaryTarget(protostuff, await loadSubjects()),
  graph: async () => binaryTarget(graph, await loadSubjects()),
  java: async () => javaTarget(),
  json: async () => jsonTarget(await loadSubjects()),
  text: async () => textTarget(await loadSubjects()),
  proto: async () => protoTarget(),
  descriptor: async () => descriptorTarget(),
  "stream-frames": async () => framesTarget(await loadSubjects()),
  "stream-lines": async () => linesTarget(await loadSubjects()),
  "stream-field": async () => fieldTarget(await loadSubjects()),
};
