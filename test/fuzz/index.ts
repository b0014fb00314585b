export { Mutator } from "./mutate.js";
export { trialOf } from "./target.js";
export { TARGETS } from "./targets/index.js";
