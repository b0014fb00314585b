// A short seeded pass over each target, without the guidance of coverage. `npm run fuzz` is the long one.
import { expect, test } from "vitest";
import { Mutator, TARGETS, trialOf } from "./index.js";

const RUNS = 400;

test.each(Object.keys(TARGETS))("%s keeps its promises on its seeds and on mutations of them", async (name) => {
  const target = await TARGETS[name]();
  const mutator = new Mutator(target, 1);
  const trial = trialOf(target);
  const accepts = async (input: Uint8Array) => {
    try {
      return await trial(input);
    } catch (cause) {
      throw new Error(`${name} fails on ${Buffer.from(input).toString("hex")}`, { cause });
    }
  };
  for (const seed of target.seeds()) {
    expect(await accepts(seed), Buffer.from(seed).toString("latin1")).toBe(true);
    mutator.add(seed);
  }
  let accepted = 0;
  for (let run = 0; run < RUNS; run++) if (await accepts(mutator.next())) accepted++;
  expect(accepted).toBeGreaterThan(RUNS / 20);
  expect(accepted).toBeLessThan(RUNS);
});
