import { compileProto } from "../../node/load-proto.js";
import { defineCommand } from "../command.js";
import { writeBinary } from "../output.js";
import { includeOptions, PROTO_FLAGS, requireProtoFiles } from "../proto-flags.js";

export const command = defineCommand({
  usage: "[options] FILE...",
  description: "Compiles .proto files and their imports to a binary FileDescriptorSet.",
  flags: {
    ...PROTO_FLAGS,
    out: { short: "o", value: "FILE", help: "Where to write; standard output by default" },
  },
  examples: [
    "protolink descriptor -I proto --out shop.binpb shop/order.proto",
    "protolink descriptor order.proto | gzip > order.binpb.gz",
  ],
  run(values, operands) {
    requireProtoFiles(operands);
    writeBinary(values.out, compileProto(operands, includeOptions(values)));
  },
});
