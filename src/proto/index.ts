export type { RegistryOptions } from "../descriptor/mapping.js";
export type { Registry } from "../descriptor/registry.js";
export type { Method, Service } from "../schema/service.js";
export { type ParseProtoOptions, parseProto } from "./parse-proto.js";
