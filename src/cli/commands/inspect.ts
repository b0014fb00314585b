import { sniff } from "../../formats/sniff.js";
import { defineCommand } from "../command.js";
import { INPUT_FLAGS, openInput, readWhole } from "../input.js";
import { Tree } from "../inspect/tree.js";
import { writeChunks } from "../output.js";
import { loadType, TYPE_FLAGS } from "../schema-flags.js";

const CHUNK_LENGTH = 1 << 16;

export const command = defineCommand({
  usage: "[options] [FILE]",
  description:
    "Shows the fields in protobuf or protostuff bytes, from FILE or standard input. It needs no schema;\n" +
    "with one it adds names, and the bytes that each field costs.",
  flags: {
    ...INPUT_FLAGS,
    stream: { short: "s", help: "The input is many messages, each after its length" },
    graph: { help: "The input is in the graph format, with references" },
    ...TYPE_FLAGS,
  },
  examples: [
    "protolink inspect order.binpb",
    "echo 08 96 01 | protolink inspect --hex",
    "protolink inspect -p order.proto -t shop.Order order.binpb",
  ],
  async run(values, operands) {
    const hasSchema = (values.type ?? values.proto ?? values["descriptor-set"]) !== undefined;
    const schema = hasSchema ? loadType(values).schema : undefined;
    const bytes = await readWhole(openInput(values, operands));
    // Each wrong guess is an error, whose stack would cost more than all the rest.
    Error.stackTraceLimit = 0;
    const tree = new Tree(bytes, { schema, stream: values.stream, graph: values.graph });
    await writeChunks(undefined, inChunks(tree.lines()), "text");
    const { fault } = tree;
    if (fault !== undefined)
      throw new Error(`the input is broken at byte ${fault.offset}: ${fault.reason}${sniff(bytes)}`);
  },
});

function* inChunks(lines: Iterable<string>): Generator<Uint8Array> {
  let text = "";
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < CHUNK_LENGTH) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(text);
}
