import { getSystemErrorMap } from "node:util";

/** The system's words for a failure, such as "permission denied", without the call and the path. */
export function reasonOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** What `access` returns, or undefined when nothing is at the path that it uses. */
export function unlessMissing<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Says what could not be done to which file, and keeps the system's `code`. */
export function failureTo(verb: string, path: string, cause: unknown): NodeJS.ErrnoException {
  const { code } = cause as NodeJS.ErrnoException;
  return Object.assign(new Error(`cannot ${verb} ${path}: ${reasonOf(cause)}`, { cause }), code && { code });
}

/** Runs `access`, and throws any failure as `failureTo` has it. */
export function naming<T>(verb: string, path: string, access: () => T): T {
  try {
    return access();
  } catch (cause) {
    throw failureTo(verb, path, cause);
  }
}
