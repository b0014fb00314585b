import type { Schema } from "../../schema/schema.js";
import { decodeStream, encodeStream } from "../../stream/index.js";
import { DecodeError, FieldError } from "../../wire/errors.js";
import { defineCommand } from "../command.js";
import { chooseFormats, FORMAT_NAMES, FORMATS, formatOfPath, isBinary } from "../convert/formats.js";
import { losslessGraphRoot, refuseUnknown } from "../convert/unknown-fields.js";
import { UsageError } from "../flags.js";
import { INPUT_FLAGS, openInput, readWhole } from "../input.js";
import { writeChunks } from "../output.js";
import { Progress } from "../progress.js";
import { loadType, TYPE_FLAGS } from "../schema-flags.js";

const JSON_INDENT = 2;

export const command = defineCommand({
  usage: "--proto FILE --type NAME [options] [FILE]",
  description: `Converts a message, or a stream of them, from FILE or standard input.\nFormats: ${FORMAT_NAMES.join(", ")}.`,
  flags: {
    ...TYPE_FLAGS,
    from: { choices: FORMAT_NAMES, value: "FORMAT", help: "By default as FILE's name says, or else protobuf" },
    to: {
      choices: FORMAT_NAMES,
      value: "FORMAT",
      help: "By default as --out says, or else json, or from text protobuf",
    },
    out: { short: "o", value: "FILE", help: "Where to write; standard output by default" },
    stream: { short: "s", help: "Many messages, each after its length; jsonl implies it" },
    ...INPUT_FLAGS,
    "discard-unknown": { help: "Drop the fields that the schema lacks" },
    "allow-partial": { help: "Let required fields be unset" },
    "proto-names": { help: "Write JSON with the names in the .proto, not lowerCamelCase" },
    "wrap-root": { help: "The root of a graph is held in a wrapper" },
    "max-message-size": { value: "BYTES", help: "The limit for a message in a stream; 64 MiB by default" },
  },
  examples: [
    "protolink convert -p order.proto -t shop.Order order.binpb",
    "protolink convert -p order.proto -t shop.Order orders.jsonl -o orders.binpb",
    "echo CAc= | protolink convert -p order.proto -t shop.Order --base64 --to text",
  ],
  async run(values, operands) {
    const { out, "discard-unknown": discardUnknown, "wrap-root": wrapRoot } = values;
    const { from, to, isStream } = chooseFormats(
      values.from ?? (values.hex || values.base64 ? undefined : formatOfPath(operands[0])),
      values.to ?? formatOfPath(out),
      values.stream,
    );
    const maxMessageSize = byteCount(values["max-message-size"]);
    const { registry, schema } = loadType(values);
    const progress = new Progress(!((out ?? "-") === "-" && process.stdout.isTTY));
    const input = openInput(values, operands, progress);

    const common = { registry, wrapRoot, maxMessageSize, allowPartial: values["allow-partial"] };
    const reading = { ...common, discardUnknown, ignoreUnknownFields: discardUnknown };
    const writing = { ...common, protoNames: values["proto-names"] };
    const source = from === "graph" && !discardUnknown ? losslessGraphRoot(schema, wrapRoot) : schema;
    const mayLose = isBinary(from) && !isBinary(to) && !discardUnknown;
    const check = (message: unknown) => mayLose && refuseUnknown(schema, message, registry, to);

    async function* convertOne(): AsyncGenerator<Uint8Array> {
      const message = FORMATS[from].decode(source, await readWhole(input), reading);
      check(message);
      yield FORMATS[to].encode(schema, message, to === "json" ? { ...writing, indent: JSON_INDENT } : writing);
      if (to === "json") yield Buffer.from("\n");
    }

    function convertStream(): AsyncIterable<Uint8Array> {
      const messages = decodeStream(source, input, { ...reading, format: FORMATS[from] });
      return encodeStream(schema, mayLose ? checked(messages, check) : messages, { ...writing, format: FORMATS[to] });
    }

    try {
      await writeChunks(out, isStream ? convertStream() : convertOne(), isBinary(to) ? "binary" : "text");
    } catch (error) {
      if (error instanceof DecodeError && isBinary(from)) error.message += `\n${howRead(from, schema, isStream)}`;
      throw error;
    } finally {
      progress.clear();
    }
  },
});

function byteCount(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d{0,9}$/.test(text)) return Number(text);
  throw new UsageError(`--max-message-size is a number of bytes, not ${text}`);
}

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
