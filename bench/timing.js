import { Random } from "./random.js";

const WARM_UP_MS = 150;
/** Short, so that a pause of the machine spoils few rounds, yet long enough to pay for its own scavenges. */
const ROUND_MS = 10;
/** Odd, so that the median is a round that happened. */
const ROUNDS = 21;

let loopsLoaded = 0;

/** A new query string gives a new instance of the module, and so a call site that only ever sees one callee. */
async function loadPrivateLoop() {
  return (await import(`./timed-loop.js?${loopsLoaded++}`)).timeCalls;
}

/** Returns a function that runs one round and gives its nanoseconds a call. */
async function warmUp({ call, input }) {
  const timeCalls = await loadPrivateLoop();
  let count = 1;
  for (let spent = 0; spent < WARM_UP_MS; ) {
    const elapsed = timeCalls(call, input, count);
    spent += elapsed;
    // Growth is capped because a few calls can fall under the clock's resolution.
    count = Math.ceil(count * Math.min(ROUND_MS / elapsed, 8));
  }
  return () => (timeCalls(call, input, count) * 1e6) / count;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * Takes `{ name, role, call, input }` for each entrant and gives `{ name, role, nanoseconds }`.
 * An entrant without `call` sits out, and its time is null.
 */
export async function race(entrants) {
  const lanes = new Map();
  for (const entrant of entrants) {
    if (entrant.call) lanes.set(entrant, { runRound: await warmUp(entrant), times: [] });
  }
  // The order changes each round, so that nobody always inherits the same neighbour's garbage.
  const random = new Random("turns");
  for (let round = 0; round < ROUNDS; round++) {
    for (const lane of random.shuffle([...lanes.values()])) lane.times.push(lane.runRound());
  }
  return entrants.map((entrant) => ({
    name: entrant.name,
    role: entrant.role,
    nanoseconds: lanes.has(entrant) ? median(lanes.get(entrant).times) : null,
  }));
}
