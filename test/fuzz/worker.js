// Fuzzes one target: an input that reaches new code joins those that are mutated. The current input is in shared
// memory, so that the main thread still has it after a hang or an exhausted heap.
import { register } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import { Coverage } from "./coverage.js";

const { name, corpus, runs, seconds, seed, progress, current } = workerData;
const coverage = new Coverage();
globalThis.fuzzCounters = (count) => coverage.allocate(count);
register("./instrument.js", import.meta.url);

const { Mutator, TARGETS, trialOf } = await import("./work/index.js");
const target = await TARGETS[name]();
const mutator = new Mutator(target, seed);
const trial = trialOf(target);
const seeds = target.seeds();
const given = [...seeds, ...corpus.sort((a, b) => a.length - b.length)];
const kinds = new Set();
let accepted = 0;

// Most inputs end in an error, whose stack would cost more than all else. A replay shows a finding's stack.
Error.stackTraceLimit = 0;
coverage.collect();
const deadline = Date.now() + seconds * 1000;
for (let run = 0; run < runs && Date.now() < deadline; run++) {
  const input = given[run]?.subarray(0, target.maxSize) ?? mutator.next();
  current.set(input);
  progress[0] = run + 1;
  progress[1] = input.length;
  try {
    const result = trial(input);
    if (typeof result === "boolean" ? result : await result) accepted++;
  } catch (error) {
    const kind = `${error.name} ${error.code ?? error.message.split("\n")[0].replace(/\d+|".*"/g, "")}`;
    if (!kinds.has(kind)) parentPort.postMessage({ finding: input, reason: String(error) });
    kinds.add(kind);
    coverage.collect();
    continue;
  }
  const isNew = coverage.collect();
  if (isNew || run < seeds.length) mutator.add(input);
  if (isNew && run >= given.length) parentPort.postMessage({ kept: input });
}
parentPort.postMessage({ summary: `${accepted} accepted, ${coverage.branches} branches` });
