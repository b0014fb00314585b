export { type GraphFormat, type GraphOptions, graph } from "./graph.js";
export { type JavaValue, java } from "./java/index.js";
export type {
  AbstractClass as JavaAbstractClass,
  ArrayOf as JavaArray,
  Deprecated as JavaDeprecated,
  JavaClass,
  JavaType,
  ListOf as JavaList,
  MapOf as JavaMap,
  Primitive as JavaPrimitive,
  SubclassOf as JavaSubclass,
} from "./java/types.js";
export { protostuff } from "./protostuff.js";
