// Streams must give the same however their bytes are cut into chunks, and what the plain calls give.
import { json } from "protolink/json";
import { decodeStream, encodeStream, streamField } from "protolink/stream";
import { checkRefusal, checkSame, checkSameOutcome, Finding, type Outcome, outcomeOf } from "../checks.js";
import type { Subject } from "../subjects.js";
import { inputOf, type Target } from "../target.js";
import { BINARY_FORMATS } from "./binary.js";

/** The low two bits choose a format, and the high four the sizes of the chunks. */
const [PARTIAL, SMALL_LIMIT] = [4, 8];

const optionsOf = (format: any, flags: number, registry: unknown) => ({
  format,
  registry,
  allowPartial: (flags & PARTIAL) !== 0,
  maxMessageSize: flags & SMALL_LIMIT ? 24 : undefined,
});

/** Chunks of 0 to 16 bytes, all in one array that is overwritten, as a source may do. */
function* chunksOf(body: Uint8Array, flags: number): Iterable<Uint8Array> {
  const reused = new Uint8Array(16);
  for (let at = 0, count = 1; at < body.length; count++) {
    const size = (Math.imul(count + body.length, 0x9e3779b1) >>> 16) % ((flags >> 4) + 2);
    const chunk = body.subarray(at, at + size);
    reused.fill(0xff).set(chunk);
    at += size;
    yield reused.subarray(0, chunk.length);
  }
}

async function drain(stream: AsyncIterable<unknown>, size: number): Promise<Outcome> {
  const value = [];
  try {
    for await (const item of stream) value.push(item);
    return { value };
  } catch (error) {
    return { value, error: checkRefusal(error, size) };
  }
}

/** A graph may have cycles. */
function checkChunking(whole: Outcome, chunked: Outcome): void {
  checkSameOutcome("the chunks change the outcome", whole, chunked, true);
  checkSame("the chunks change what comes before a fault", whole.value, chunked.value, true);
}

async function checkMessages({ engines, registry }: Subject, format: any, body: Uint8Array, flags: number) {
  const options = optionsOf(format, flags, registry);
  const size = body.length;
  const whole = await drain(decodeStream(engines[0], body, options), size);
  checkChunking(whole, await drain(decodeStream(engines.at(-1), chunksOf(body, flags), options), size));
  if (whole.error && whole.error.index !== whole.value.length) {
    throw new Finding("an error's index is not the count of messages before it", whole);
  }
  if (format !== json) {
    const single = outcomeOf(size, () => [format.decodeDelimited(engines[1], body, options)]);
    const isSingle = !single.error || (!whole.error && whole.value.length === 1);
    if (isSingle && whole.error?.code !== "too-large")
      checkSameOutcome("decodeDelimited disagrees", whole, single, true);
  }
  if (whole.error) return false;
  const unlimited = { ...options, maxMessageSize: undefined, maxDepth: 500 };
  const again = await drain(decodeStream(engines[1], encodeStream(engines[1], whole.value, unlimited), unlimited), 0);
  checkSame("a stream that was written has another count of messages", whole.value.length, again.value.length);
  return true;
}

/** Runs of three samples. */
function streamSeeds(subjects: Subject[], flagsOf: (index: number) => number, write: (...args: any[]) => Uint8Array) {
  return subjects.flatMap((subject, choice) =>
    subject.samples().map((_, index, samples) => {
      const flags = flagsOf(index) | PARTIAL | ((index % 16) << 4);
      const parts = samples.slice(index, index + 3).map((sample) => write(subject, sample, flags));
      return inputOf(choice, flags, Buffer.concat(parts.slice(0, 1 + (index % 3))));
    }),
  );
}

export function framesTarget(subjects: Subject[]): Target {
  const formatOf = (flags: number) => BINARY_FORMATS[(flags & 3) % 3];
  return {
    syntax: "wire",
    maxSize: 192,
    seeds: () =>
      streamSeeds(
        subjects,
        (index) => index % 4,
        ({ engines }, sample, flags) => formatOf(flags).encodeDelimited(engines[0], sample, { allowPartial: true }),
      ),
    check: (body, choice, flags) => checkMessages(subjects[choice % subjects.length], formatOf(flags), body, flags),
  };
}

export function linesTarget(subjects: Subject[]): Target {
  const write = ({ engines, registry }: Subject, sample: unknown, flags: number) => {
    const line = Buffer.from(json.encode(engines[0], sample, optionsOf(json, flags, registry)));
    return Buffer.from(`${line}${flags & 1 ? "\r\n" : "\n"}`, (flags & 3) === 3 ? "utf16le" : "utf8");
  };
  return {
    syntax: "tokens",
    maxSize: 192,
    words: ["\n", "\r\n", "\r", " ", "{}", "\0", "\n\0", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff", "\xf0\x9f\x98\x80"],
    seeds: () => streamSeeds(subjects, (index) => index % 4, write),
    check: (body, choice, flags) => checkMessages(subjects[choice % subjects.length], json, body, flags),
  };
}

export function fieldTarget(subjects: Subject[]): Target {
  const lists = subjects.flatMap((subject) =>
    subject.engines[0].fields
      .filter(({ label, mapKey }) => label === "repeated" && mapKey === undefined)
      .map(({ key }) => ({ ...subject, key, samples: () => subject.samples().filter((sample) => key in sample) })),
  );
  const formatOf = (flags: number) => BINARY_FORMATS[flags & 1];
  return {
    syntax: "wire",
    maxSize: 192,
    seeds: () =>
      streamSeeds(
        lists,
        (index) => index % 2,
        ({ engines }, sample, flags) => formatOf(flags).encode(engines[0], sample, { allowPartial: true }),
      ),
    async check(body, choice, flags) {
      const { engines, key } = lists[choice % lists.length];
      const options = optionsOf(formatOf(flags), flags, undefined);
      const stream = streamField(engines[0], key, body, options);
      const whole = await drain(stream, body.length);
      checkChunking(whole, await drain(streamField(engines.at(-1), key, chunksOf(body, flags), options), body.length));
      if (whole.error?.code === "too-large") return false;
      const plain = outcomeOf(body.length, () => options.format.decode(engines[1], body, options));
      // Of several faults, a stream may meet another first.
      if (whole.error && plain.error) return false;
      const streamed = whole.error ? whole : { value: { ...stream.rest, [key]: whole.value } };
      if (plain.value) plain.value[key] = [...(plain.value[key] ?? [])];
      checkSameOutcome("decode disagrees", streamed, plain);
      return true;
    },
  };
}
