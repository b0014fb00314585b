import { readFileSync } from "node:fs";
import { parseProto } from "protolink/proto";

export const source = readFileSync(new URL("frozen.proto", import.meta.url), "utf8");

export const registry = parseProto(source, { fileName: "frozen.proto" });
export const Sample = registry.message("frozen.Sample");
export const Node = registry.message("frozen.Node");

export const samplesFolder = new URL("samples/", import.meta.url);
export const bytesOf = (name: string) => new Uint8Array(readFileSync(new URL(name, samplesFolder)));
