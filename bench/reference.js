import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

/** protobuf-es writes the payloads and judges round trips, so that protolink never vouches for itself. */
export function loadReference({ descriptorSet, type }) {
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptorSet));
  const descriptor = registry.getMessage(type);
  if (!descriptor) throw new Error(`the schema has no message ${type}`);
  return { registry, descriptor };
}
