export { type GraphFormat, type GraphOptions, graph } from "./graph.js";
export { java } from "./java/index.js";
export type {
  JavaAbstractClass,
  JavaArray,
  JavaClass,
  JavaDeprecated,
  JavaList,
  JavaMap,
  JavaPrimitive,
  JavaSubclass,
  JavaType,
  JavaValue,
} from "./java/types.js";
export { protostuff } from "./protostuff.js";
