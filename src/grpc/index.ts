export { type ServiceClient, serviceClient } from "./client.js";
export { type GrpcOptions, type ServiceDefinition, serviceDefinition } from "./definition.js";
export type { ServiceHandlers } from "./handlers.js";
