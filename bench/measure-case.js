import { writeFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { deserialize } from "node:v8";
import { race } from "./timing.js";

const RESULTS_FD = 3;

const { suite, testCase, options } = deserialize(await buffer(process.stdin));
// A Buffer, as a file or a socket gives, and aligned alike in every run; the deserialized view is at any offset.
const bytes = Buffer.alloc(testCase.bytes.length, testCase.bytes);

const { prepare } = await import(`./suites/${suite}.js`);
const timings = {};
for (const [operation, entrants] of Object.entries(await prepare({ ...testCase, bytes }, options))) {
  timings[operation] = await race(entrants);
}
writeFileSync(RESULTS_FD, JSON.stringify(timings));
