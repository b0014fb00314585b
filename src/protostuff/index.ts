export { type GraphFormat, type GraphOptions, graph } from "./graph.js";
export { protostuff } from "./protostuff.js";
