export {
  type BidiStreamCaller,
  type ClientStreamCaller,
  type ServerStreamCaller,
  type ServiceClient,
  serviceClient,
  type UnaryCaller,
} from "./client.js";
export { type GrpcOptions, type MethodDefinition, type ServiceDefinition, serviceDefinition } from "./definition.js";
export type { ServiceHandlers } from "./handlers.js";
export type { AnyMethod, AnyService } from "./method-types.js";
