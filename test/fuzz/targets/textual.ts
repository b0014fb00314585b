// JSON and the text format.
import { decode, encode } from "protolink";
import { json } from "protolink/json";
import { text } from "protolink/text";
import { agreedOutcome, checkSameOutcome, Finding, type Outcome, outcomeOf } from "../checks.js";
import type { Subject } from "../subjects.js";
import { inputOf, type Target } from "../target.js";

const [PARTIAL, IGNORE_UNKNOWN, SHALLOW, STYLE, ZEROS] = [1, 2, 4, 8, 16];

function optionsOf(flags: number, registry: unknown) {
  const styled = (flags & STYLE) !== 0;
  return {
    registry,
    allowPartial: (flags & PARTIAL) !== 0,
    ignoreUnknownFields: (flags & IGNORE_UNKNOWN) !== 0,
    maxDepth: flags & SHALLOW ? 3 : undefined,
    singleLine: styled,
    protoNames: styled,
    enumNumbers: styled,
    writeZeros: (flags & ZEROS) !== 0,
  };
}

const SHARED_WORDS = [
  ...["{", "}", "[", "]", ":", ",", '"', "-", " ", "\n", "true", "false", "__proto__", "\xef\xbb\xbf", "\xc3\xa9"],
  ...["\\n", "\\u0000", "\\ud83d", "\\ude00", '""', '"__proto__"', '"constructor"'],
];

const JSON_WORDS = [
  ...["null", "{}", "[]", '"NaN"', '"-Infinity"', '"1e3"', '"-0"', '"@type"', '"value"', '"[corners.note]"', '"AA=="'],
  ...['"0001-01-01T00:00:00+23:59"', '"2024-02-29T23:59:59.999999999Z"', '"-315576000000.999999999s"', '"-0.5s"'],
  ...["Struct", "Value", "Timestamp", "FieldMask", "Int64Value"].map((name) => `"a/google.protobuf.${name}"`),
];

const TEXT_WORDS = [
  ...["<", ">", ";", "'", "#", "inf", "-infinity", "nan", "t", "True", "gone", "key", "value", "type_url"],
  ...["\\377", "\\xf", "\\U0010ffff", "[corners.note]", "[corners.Item.item]", "[a/corners.Known]"],
];

type SecondOpinion = (body: Uint8Array, outcome: Outcome) => void;

function targetOf(format: any, subjects: Subject[], words: string[], secondOpinion?: SecondOpinion): Target {
  return {
    syntax: "tokens",
    maxSize: 256,
    words: [...SHARED_WORDS, ...words],
    seeds: () =>
      subjects.flatMap(({ engines, registry, samples }, choice) =>
        samples().map((sample, index) => {
          const flags = PARTIAL | (index % 2 ? STYLE : 0);
          return inputOf(choice, flags, format.encode(engines[0], sample, optionsOf(flags, registry)));
        }),
      ),
    check(body, choice, flags) {
      const { engines, registry } = subjects[choice % subjects.length];
      const [schema] = engines;
      const options = optionsOf(flags, registry);
      // An offset counts UTF-8, in which a unit of UTF-16 can take three bytes.
      const first = agreedOutcome(engines, body.length * 1.5, (schema) => format.decode(schema, body, options));
      secondOpinion?.(body, first);
      if (first.error) return false;
      const written = format.encode(schema, first.value, options);
      const second = outcomeOf(written.length, () => format.decode(schema, written, options));
      checkSameOutcome("what was written reads back as something else", first, second);
      const bytes = encode(schema, first.value, options);
      const third = outcomeOf(bytes.length, () => decode(schema, bytes, options));
      checkSameOutcome("what was read changes on its way through protobuf", first, third);
      return true;
    },
  };
}

function checkWithJsonParse(body: Uint8Array, { error }: Outcome): void {
  const isUtf16 = body.includes(0) || body[0] >= 0xfe;
  if (error || isUtf16) return;
  try {
    JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(body));
  } catch {
    throw new Finding("what JSON.parse refuses was accepted");
  }
}

export const jsonTarget = (subjects: Subject[]) => targetOf(json, subjects, JSON_WORDS, checkWithJsonParse);
export const textTarget = (subjects: Subject[]) => targetOf(text, subjects, TEXT_WORDS);
