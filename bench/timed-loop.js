/** Exported, so that the optimizer cannot prove a result unused and skip building it. */
export let lastResult;

/** Milliseconds spent on `count` calls. */
export function timeCalls(call, input, count) {
  const start = performance.now();
  for (let i = 0; i < count; i++) lastResult = call(input);
  return performance.now() - start;
}
