import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { serialize } from "node:v8";
import { builtInCases, callersPath, corpusCases, loadCase, selectCases } from "./cases.js";
import { drawChart } from "./chart.js";
import {
  describeMachine,
  formatHeading,
  formatMachine,
  formatMarkdown,
  formatMeans,
  formatResult,
  scoreCase,
  summarize,
} from "./report.js";

/** Each names a file in suites/ that exports `prepare`; suites/binary.js documents its shape. */
const SUITES = {
  binary: "the binary format beside protobufjs, protobuf-es, pbf, JSON and the floors (the default)",
  literals: "encoding literals with missing keys in varying order",
  server: "binary, with hundreds of types in use and many results kept alive",
  json: "ProtoJSON beside protobuf-es",
  protostuff: "the protostuff format beside protolink's own protobuf",
};

const OPTIONS = {
  case: { type: "string", multiple: true },
  corpus: { type: "string" },
  interpreter: { type: "boolean", default: false },
  generated: { type: "boolean", default: false },
  json: { type: "boolean", default: false },
  markdown: { type: "boolean", default: false },
  chart: { type: "string" },
  help: { type: "boolean", short: "h", default: false },
};

const HELP = `Usage: npm run bench -- [suite...] [options]

Times the built package beside other libraries.

Suites:
${Object.entries(SUITES)
  .map(([name, about]) => `  ${name.padEnd(13)}  ${about}`)
  .join("\n")}

Options:
  --case NAME    run only this case; may be repeated
  --corpus DIR   take the cases from DIR, which holds cases.json, the .proto files and NAME.binpb for each case;
                 cases.json reads [{ "name": "order", "proto": "shop.proto", "type": "shop.Order" }, ...]
  --interpreter  time protolink's interpreter instead of its emitted code
  --generated    time generated code instead of schemas that are loaded at run time
  --json         print the results as JSON, with times in nanoseconds a call
  --markdown     print the results as Markdown tables
  --chart FILE   draw one suite's ratios to the fastest peer as an SVG file
  -h, --help     print this text

Built-in cases:
${builtInCases()
  .map(({ name, about }) => `  ${name.padEnd(13)}  ${about}`)
  .join("\n")}`;

/** A process to each case keeps what the JIT and the collector learned from one case out of the next. */
function measureInChild(suite, testCase, options) {
  const script = fileURLToPath(new URL("measure-case.js", import.meta.url));
  const { error, status, signal, output } = spawnSync(process.execPath, [...process.execArgv, script], {
    input: serialize({ suite, testCase, options }),
    // Results come on descriptor 3 and the child's stdout joins stderr, so V8's --trace flags can garble neither.
    stdio: ["pipe", 2, 2, "pipe"],
  });
  if (status !== 0) throw new Error(`case ${testCase.name} failed: ${signal ?? error?.message ?? `exit ${status}`}`);
  return JSON.parse(output[3]);
}

function runSuite(suite, cases, options, print) {
  const results = [];
  for (const testCase of cases) {
    const result = scoreCase(testCase, measureInChild(suite, testCase, options));
    if (results.length === 0) print(formatHeading(suite, result));
    print(formatResult(result));
    results.push(result);
  }
  const summary = summarize(results);
  print(formatMeans(summary));
  return { summary, cases: results };
}

function main() {
  const { values: args, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (args.help) return console.log(HELP);
  if (args.interpreter && args.generated) throw new Error("--interpreter and --generated exclude each other");
  if (args.json && args.markdown) throw new Error("--json and --markdown exclude each other");
  const names = positionals.length > 0 ? positionals : ["binary"];
  const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
  if (unknown !== undefined) throw new Error(`no suite "${unknown}"; choose from ${Object.keys(SUITES).join(", ")}`);
  if (args.chart !== undefined && names.length > 1) throw new Error("--chart takes one suite");

  const available = args.corpus === undefined ? builtInCases() : corpusCases(args.corpus);
  const cases = selectCases(available, args.case).map(loadCase);
  const options = { interpreter: args.interpreter, generated: args.generated };
  const print = args.json || args.markdown ? () => {} : console.log;

  const machine = describeMachine();
  const engine = args.interpreter ? "; interpreter" : args.generated ? "; generated code" : "";
  const setting = formatMachine() + engine;
  print(setting);
  const suites = Object.fromEntries(names.map((suite) => [suite, runSuite(suite, cases, options, print)]));
  if (args.json) console.log(JSON.stringify({ machine, options, suites }, null, 2));
  if (args.markdown) console.log([setting, ...Object.values(suites).map(formatMarkdown)].join("\n"));
  if (args.chart !== undefined) writeFileSync(callersPath(args.chart), drawChart(suites[names[0]], setting));
}

try {
  main();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
