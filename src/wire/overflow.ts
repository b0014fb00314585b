// A raised `maxDepth` can let the call stack run out first.
import { EncodeError } from "./errors.js";

export const OVERFLOW = "nested deeper than the call stack allows";

/** Engines share no type for it: V8 and JavaScriptCore throw a RangeError, and SpiderMonkey an InternalError. */
export function isStackOverflow(error: unknown): boolean {
  const { name, message } = Object(error) as Error;
  return (name === "RangeError" || name === "InternalError") && /call stack|too much recursion/.test(message);
}

/** What to throw for an error from a walk over a message. */
export function writeFault(error: unknown): unknown {
  return isStackOverflow(error) ? new EncodeError("too-deep", OVERFLOW) : error;
}
