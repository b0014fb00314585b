import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { serialize } from "node:v8";
import { builtInCases, corpusCases, loadCase, selectCases } from "./cases.js";
import { describeMachine, formatHeading, formatMeans, formatResult, scoreCase, summarize } from "./report.js";

/** Each names a file in suites/ that exports `prepare`; suites/binary.js documents its shape. */
const SUITES = ["binary", "json", "protostuff"];

const OPTIONS = {
  case: { type: "string", multiple: true },
  corpus: { type: "string" },
  interpreter: { type: "boolean", default: false },
  generated: { type: "boolean", default: false },
  json: { type: "boolean", default: false },
  help: { type: "boolean", short: "h", default: false },
};

const HELP = `Usage: npm run bench -- [options]

Times the built package beside protobufjs, protobuf-es, pbf and JSON.

  --case NAME    run only this case; may be repeated
  --corpus DIR   take the cases from DIR, which holds cases.json, the .proto files and NAME.binpb for each case;
                 cases.json reads [{ "name": "order", "proto": "shop.proto", "type": "shop.Order" }, ...]
  --interpreter  time protolink's interpreter instead of its emitted code
  --generated    time generated code instead of schemas that are loaded at run time
  --json         print the results as JSON, with times in nanoseconds a call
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
  const { values: args } = parseArgs({ options: OPTIONS });
  if (args.help) return console.log(HELP);
  if (args.interpreter && args.generated) throw new Error("--interpreter and --generated exclude each other");

  const available = args.corpus === undefined ? builtInCases() : corpusCases(args.corpus);
  const cases = selectCases(available, args.case).map(loadCase);
  const options = { interpreter: args.interpreter, generated: args.generated };
  const print = args.json ? () => {} : console.log;

  const machine = describeMachine();
  const engine = args.interpreter ? "; interpreter" : args.generated ? "; generated code" : "";
  print(`Node ${machine.node}, ${machine.platform}, ${machine.cpu}${engine}`);
  const suites = Object.fromEntries(SUITES.map((suite) => [suite, runSuite(suite, cases, options, print)]));
  if (args.json) console.log(JSON.stringify({ machine, options, suites }, null, 2));
}

try {
  main();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
