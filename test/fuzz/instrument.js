// A module hook that makes the built library and generated code count each branch that they take.
import { parseAst } from "rollup/parseAst";

const INSTRUMENTED = /\/dist\/bundle\/|\/protolink-generated-/;

/** The children that run only at times, by the type of their parent. */
const BRANCHES = {
  IfStatement: ["consequent", "alternate"],
  ConditionalExpression: ["consequent", "alternate"],
  LogicalExpression: ["right"],
  CatchClause: ["body"],
  ...Object.fromEntries(
    [
      ...["FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression"],
      ...["ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement", "DoWhileStatement"],
    ].map((type) => [type, ["body"]]),
  ),
};

export function instrument(source) {
  const insertions = [];
  let counters = 0;
  const count = () => `$hits[${counters++}]++`;
  const visit = (node, isBranch) => {
    let closing;
    if (isBranch && node.type === "BlockStatement") insertions.push([node.start + 1, `${count()};`]);
    else if (isBranch) {
      const isStatement = node.type.endsWith("Statement");
      insertions.push([node.start, isStatement ? `{${count()};` : `(${count()},`]);
      closing = isStatement ? "}" : ")";
    }
    for (const [key, value] of Object.entries(node)) {
      if (node.type === "SwitchCase" && key === "consequent" && value[0])
        insertions.push([value[0].start, `${count()};`]);
      for (const child of [value].flat()) if (child?.type) visit(child, BRANCHES[node.type]?.includes(key));
    }
    if (closing) insertions.push([node.end, closing]);
  };
  visit(parseAst(source));
  // The sort is stable, so what is inserted at one place stays properly nested.
  insertions.sort(([a], [b]) => a - b);
  const pieces = insertions.map(([at, text], index) => source.slice(insertions[index - 1]?.[0] ?? 0, at) + text);
  const rest = source.slice(insertions.at(-1)?.[0] ?? 0);
  return `const $hits = globalThis.fuzzCounters(${counters});${pieces.join("")}${rest}`;
}

export async function load(url, context, nextLoad) {
  const loaded = await nextLoad(url, context);
  if (loaded.format !== "module" || !INSTRUMENTED.test(url)) return loaded;
  return { ...loaded, source: instrument(Buffer.from(loaded.source).toString()) };
}
