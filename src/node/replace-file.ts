import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { nodeCrypto } from "./on-demand.js";
import { naming, unlessMissing } from "./system-error.js";

/** A file's next content, written beside it. Until `commit` the file is as it was; `discard` leaves no trace. */
export class Replacement {
  private readonly target: string;
  private readonly temporary: string;
  private readonly mode: number | undefined;
  /** The outermost folder that `open` had to make. */
  private madeFolder: string | undefined;

  constructor(path: string) {
    const stats = unlessMissing(() => fs.statSync(path));
    if (stats?.isFile() === false) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    this.mode = stats?.mode;
    this.target = followLinks(path);
    this.temporary = join(dirname(this.target), `.protolink-${nodeCrypto().randomBytes(8).toString("hex")}.tmp`);
  }

  /** The descriptor to write to, which the caller closes before `commit`. Permissions carry over from the old file. */
  open(): number {
    this.madeFolder = fs.mkdirSync(dirname(this.target), { recursive: true });
    return fs.openSync(this.temporary, "wx", this.mode);
  }

  write(content: Uint8Array): void {
    const descriptor = this.open();
    try {
      fs.writeFileSync(descriptor, content);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  commit(): void {
    // The umask may have taken bits from the mode that `open` asked for.
    if (this.mode !== undefined) fs.chmodSync(this.temporary, this.mode);
    fs.renameSync(this.temporary, this.target);
  }

  /** Makes a commit survive a crash. Some systems cannot flush a folder, and by now the file is replaced regardless. */
  async flushFolder(): Promise<void> {
    const folder = await fs.promises.open(dirname(this.target), "r").catch(() => undefined);
    await folder?.sync().catch(() => {});
    await folder?.close();
  }

  /** Takes back a commit, given what the file held before it. */
  revert(earlier: Uint8Array | undefined): void {
    if (earlier === undefined) {
      fs.renameSync(this.target, this.temporary);
    } else {
      this.write(earlier);
      this.commit();
    }
  }

  discard(): void {
    unlessMissing(() => fs.unlinkSync(this.temporary));
    if (this.madeFolder === undefined) return;
    for (let folder = dirname(this.target); folder.length >= this.madeFolder.length; folder = dirname(folder)) {
      if (fs.readdirSync(folder).length > 0) return;
      fs.rmdirSync(folder);
    }
  }
}

/** Replaces a file with what `fill` writes, once all of that is on the disk. */
export async function replaceDurably(
  path: string,
  fill: (write: (chunk: Uint8Array) => Promise<void>) => Promise<void>,
): Promise<void> {
  const replacement = naming("write", path, () => new Replacement(path));
  try {
    const descriptor = naming("write", path, () => replacement.open());
    try {
      await fill((chunk) => promisify(fs.writeFile)(descriptor, chunk));
      await promisify(fs.fsync)(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    naming("write", path, () => replacement.commit());
  } catch (error) {
    replacement.discard();
    throw error;
  }
  await replacement.flushFolder();
}

/** A link stays a link, even one to a file that does not exist yet. */
function followLinks(path: string): string {
  if (!unlessMissing(() => fs.lstatSync(path))?.isSymbolicLink()) return resolve(path);
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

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
      unlessMissing(() => (fs.statSync(path).isFile() ? fs.readFileSync(path) : undefined)),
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
      const replacement = naming("write", path, () => new Replacement(path));
      replacements.push(replacement);
      naming("write", path, () => replacement.write(content));
    }
    for (; committed < changes.length; committed++) {
      naming("write", changes[committed].path, () => replacements[committed].commit());
    }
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
