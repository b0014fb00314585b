import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { nodeCrypto } from "./on-demand.js";
import { failureTo, naming, unlessMissing } from "./system-error.js";

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A file's next content, written beside it. Until `commit` the file is as it was; `discard` leaves no trace. */
export class Replacement {
  /** As the caller gave it, for errors. */
  private readonly path: string;
  private readonly target: string;
  private readonly temporary: string;
  private readonly mode: number | undefined;
  /** The outermost folder that `open` had to make. */
  private madeFolder: string | undefined;

  constructor(path: string) {
    this.path = path;
    this.mode = this.writing(() => modeOf(path));
    this.target = this.writing(() => followLinks(path));
    this.temporary = join(dirname(this.target), `.protolink-${nodeCrypto().randomBytes(8).toString("hex")}.tmp`);
  }

  write(content: Uint8Array): void {
    const descriptor = this.open();
    try {
      this.writing(() => fs.writeFileSync(descriptor, content));
    } finally {
      fs.closeSync(descriptor);
    }
  }

  commit(): void {
    this.writing(() => {
      // The umask may have taken bits from the mode that `open` asked for.
      if (this.mode !== undefined) fs.chmodSync(this.temporary, this.mode);
      fs.renameSync(this.temporary, this.target);
    });
  }

  /** Writes the chunks, and commits once they are on the disk. After a failure it discards them. */
  async commitDurably(chunks: Chunks): Promise<void> {
    const fail = (cause: unknown): never => {
      throw failureTo("write", this.path, cause);
    };
    try {
      const descriptor = this.open();
      try {
        for await (const chunk of chunks) await promisify(fs.writeFile)(descriptor, chunk).catch(fail);
        await promisify(fs.fsync)(descriptor).catch(fail);
      } finally {
        fs.closeSync(descriptor);
      }
      this.commit();
    } catch (error) {
      this.discard();
      throw error;
    }
    await flushFolder(dirname(this.target));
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

  /** Permissions carry over from the old file. */
  private open(): number {
    return this.writing(() => {
      this.madeFolder = fs.mkdirSync(dirname(this.target), { recursive: true });
      return fs.openSync(this.temporary, "wx", this.mode);
    });
  }

  private writing<T>(access: () => T): T {
    return naming("write", this.path, access);
  }
}

/** Undefined for a file that is missing. Anything but a regular file is refused, since a rename would destroy it. */
function modeOf(path: string): number | undefined {
  const stats = unlessMissing(() => fs.statSync(path));
  if (stats?.isFile() === false) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
  return stats?.mode;
}

/** Makes a rename survive a crash. Some systems cannot flush a folder, and by now the file is replaced regardless. */
async function flushFolder(path: string): Promise<void> {
  const folder = await fs.promises.open(path, "r").catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/** A link stays a link, even one to a file that does not exist yet. */
function followLinks(path: string): string {
  if (!unlessMissing(() => fs.lstatSync(path))?.isSymbolicLink()) return resolve(path);
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}
