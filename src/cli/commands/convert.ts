import { unpack } from "../../node/gzip.js";
import type { Schema } from "../../schema/schema.js";
import { decodeStream, encodeStream } from "../../stream/index.js";
import { DecodeError, FieldError } from "../../wire/errors.js";
import { defineCommand } from "../command.js";
import { CONVERT_FLAGS, chooseFormats, maxMessageSizeOf } from "../convert/flags.js";
import { FORMAT_NAMES, FORMATS, isBinary } from "../convert/formats.js";
import { losslessGraphRoot } from "../convert/lossless-graph.js";
import { refuseUnknown } from "../convert/unknown-fields.js";
import { openInput, readWhole } from "../input.js";
import { JSON_INDENT, jsonOptions } from "../json-flags.js";
import { writeOutput } from "../output.js";
import { Progress } from "../progress.js";
import { loadType } from "../schema-flags.js";

export const command = defineCommand({
  usage: "--proto FILE --type NAME [options] [FILE]",
  description: `Converts a message, or a stream of them, from FILE or standard input.\nFormats: ${FORMAT_NAMES.join(", ")}.`,
  flags: CONVERT_FLAGS,
  examples: [
    "protolink convert -p order.proto -t shop.Order order.binpb",
    "protolink convert -p order.proto -t shop.Order orders.jsonl -o orders.binpb",
    "echo CAc= | protolink convert -p order.proto -t shop.Order --base64 --to text",
  ],
  async run(values, operands) {
    const { out, "discard-unknown": discardUnknown, "wrap-root": wrapRoot } = values;
    const { from, to, isStream } = chooseFormats(values, operands[0]);
    const maxMessageSize = maxMessageSizeOf(values);
    const { registry, schema } = await loadType(values);
    const progress = new Progress(!((out ?? "-") === "-" && process.stdout.isTTY));
    const input = openInput(values, operands, progress);

    const common = { registry, wrapRoot, maxMessageSize, allowPartial: values["allow-partial"] };
    const reading = { ...common, discardUnknown, ignoreUnknownFields: discardUnknown };
    const writing = { ...common, ...jsonOptions(values) };
    const source = from === "graph" && !discardUnknown ? losslessGraphRoot(schema, wrapRoot) : schema;
    const mayLose = isBinary(from) && !isBinary(to) && !discardUnknown;
    const check = (message: unknown) => mayLose && refuseUnknown(schema, message, registry, to);

    async function* convertOne(): AsyncGenerator<Uint8Array> {
      const message = FORMATS[from].decode(source, await readWhole(input, maxMessageSize), reading);
      check(message);
      yield FORMATS[to].encode(schema, message, to === "json" ? { ...writing, indent: JSON_INDENT } : writing);
      if (to === "json") yield Buffer.from("\n");
    }

    async function* convertStream(): AsyncGenerator<Uint8Array> {
      const { content } = await unpack(input);
      const messages = decodeStream(source, content, { ...reading, format: FORMATS[from] });
      yield* encodeStream(schema, mayLose ? checked(messages, check) : messages, { ...writing, format: FORMATS[to] });
    }

    try {
      await writeOutput(out, isStream ? convertStream() : convertOne(), isBinary(to) ? "binary" : "text");
    } catch (error) {
      if (error instanceof DecodeError && isBinary(from)) error.message += `\n${howRead(from, schema, isStream)}`;
      throw error;
    } finally {
      progress.clear();
    }
  },
});

async function* checked(messages: AsyncIterable<unknown>, check: (message: unknown) => void): AsyncGenerator<unknown> {
  let index = 0;
  for await (const message of messages) {
    try {
      check(message);
    } catch (error) {
      if (error instanceof FieldError) error.message = `message ${index}: ${error.message}`;
      throw error;
    }
    index++;
    yield message;
  }
}

/** Binary input does not say what it is, so a wrong flag looks like broken bytes. */
function howRead(format: string, { typeName }: Schema, isStream: boolean): string {
  const shape = isStream ? `a stream of ${typeName}, each after its length,` : `one ${typeName} (--stream reads many)`;
  return `The input was read as ${shape} in ${format}. protolink inspect shows what it holds.`;
}
