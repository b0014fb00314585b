export { type GraphFormat, type GraphOptions, graph } from "./graph.js";
export { type JavaValue, java } from "./java/index.js";
export { protostuff } from "./protostuff.js";
