// Several files replaced as one, for the generator.
import { readFileSync, statSync } from "node:fs";
import { Replacement } from "./replacement.js";
import { naming, unlessMissing } from "./system-error.js";

export interface FileContent {
  readonly path: string;
  readonly content: Uint8Array;
}

interface Change extends FileContent {
  readonly earlier: Uint8Array | undefined;
}

/** Those of the files that are missing or hold something else. */
export function changesOf(files: readonly FileContent[]): Change[] {
  return files.flatMap(({ path, content }) => {
    const earlier = naming("read", path, () =>
      unlessMissing(() => (statSync(path).isFile() ? readFileSync(path) : undefined)),
    );
    return earlier?.equals(content) ? [] : [{ path, content, earlier }];
  });
}

/** Replaces all of the files that differ, or none. Returns how many did. */
export function replaceFiles(files: readonly FileContent[]): number {
  const changes = changesOf(files);
  const replacements: Replacement[] = [];
  let committed = 0;
  try {
    for (const { path, content } of changes) {
      const replacement = new Replacement(path);
      replacements.push(replacement);
      replacement.write(content);
    }
    for (; committed < changes.length; committed++) replacements[committed].commit();
    return committed;
  } catch (error) {
    for (let i = replacements.length - 1; i >= 0; i--) {
      try {
        if (i < committed) replacements[i].revert(changes[i].earlier);
        replacements[i].discard();
      } catch {
        // The first failure is the one to report, and the other files must still be put back.
      }
    }
    throw error;
  }
}
