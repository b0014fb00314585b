// Node's modules that take milliseconds to load, and that a program which only loads .proto files never needs.

export const nodeCrypto = (): typeof import("node:crypto") => process.getBuiltinModule("node:crypto");

export const nodeZlib = (): typeof import("node:zlib") => process.getBuiltinModule("node:zlib");
