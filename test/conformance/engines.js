import { readFileSync } from "node:fs";
import { loadDescriptorSet } from "protolink/descriptor";
import { generatedRegistry } from "./generated.js";

/**
 * Where the testee's schemas come from. Each takes the path of the suite's descriptor set, and gives (a promise of) a
 * registry: `findMessage`, `findExtension` and `extensionsOf`.
 */
export const ENGINES = {
  emitter(setPath) {
    // Throws where eval is forbidden, since the interpreter would then be tested under the emitter's name.
    new Function("");
    return loadDescriptorSet(readFileSync(setPath));
  },
  interpreter: (setPath) => loadDescriptorSet(readFileSync(setPath), { engine: "interpreter" }),
  generated: (setPath) => generatedRegistry(readFileSync(setPath)),
};

/** Node's flags for the testee, where an engine needs any. */
export const NODE_FLAGS = { generated: ["--disallow-code-generation-from-strings"] };
