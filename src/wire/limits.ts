export const DEFAULT_MAX_DEPTH = 100;

/** Other runtimes hold a length in an int32, so nothing larger can be exchanged. */
export const MAX_MESSAGE_BYTES = 0x7fffffff;

export const TOO_LARGE = "a message cannot reach 2 GiB";

/** Checks a numeric option, where NaN or a string would silently switch a limit off. */
export function checkLimit(name: string, value: number, least = 0): number {
  if (typeof value === "number" && value >= least && Math.floor(value) === value) return value;
  throw new RangeError(`${name} must be an integer of at least ${least}`);
}

export function maxDepthOf(options: { readonly maxDepth?: number | undefined } | undefined): number {
  return options?.maxDepth === undefined ? DEFAULT_MAX_DEPTH : checkLimit("maxDepth", options.maxDepth);
}
