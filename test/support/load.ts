import type { MessageSchema } from "protolink";
import { loadDescriptorSet, type RegistryOptions } from "protolink/descriptor";
import { descriptorSetOf, protocEncode, type Sources } from "./protoc.js";
import type { Message } from "./random-schema.js";

/** Compiles the files once, for tests that load them in several ways and ask protoc for bytes. */
export function compiled(sources: Sources) {
  const set = descriptorSetOf(sources);
  const load = (options?: RegistryOptions) => loadDescriptorSet(set, options);
  return {
    set,
    load,
    schema: (typeName: string, options?: RegistryOptions): MessageSchema<Message, unknown> =>
      load(options).message<Message, unknown>(typeName),
    bytesOf: (typeName: string, text: string) => protocEncode(sources, typeName, text),
  };
}
