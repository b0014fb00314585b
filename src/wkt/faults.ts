import { callersFault } from "../schema/merge.js";
import { pathStep, prependPath, rootPath } from "../wire/errors.js";

/** Runs a helper whose errors have paths that begin at `typeName`. */
export function within<T>(typeName: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw rootPath(error, typeName);
  }
}

export function inField<T>(key: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw prependPath(error, pathStep(key));
  }
}

/** Runs a conversion's `fromWire` where no input is being read, so that a value with no such form is the caller's fault. */
export function converted<T>(fromWire: () => T): T {
  try {
    return fromWire();
  } catch (error) {
    throw callersFault(error);
  }
}
