import { compileProto } from "../../node/load-proto.js";
import { defineCommand } from "../command.js";
import { OUTPUT_FLAGS, writeOutput } from "../output.js";
import { includeOptions, PROTO_FLAGS, requireProtoFiles } from "../proto-flags.js";

export const command = defineCommand({
  usage: "[options] FILE...",
  description: "Compiles .proto files and their imports to a binary FileDescriptorSet.",
  flags: {
    ...PROTO_FLAGS,
    ...OUTPUT_FLAGS,
  },
  examples: [
    "protolink descriptor -I proto --out shop.binpb shop/order.proto",
    "protolink descriptor order.proto > order.binpb",
  ],
  async run(values, operands) {
    requireProtoFiles(operands);
    await writeOutput(values.out, [compileProto(operands, includeOptions(values))], "binary");
  },
});
