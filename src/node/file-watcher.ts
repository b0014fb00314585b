// Polls, because change events follow an inode or a folder and not a path: they miss a link that is swapped further up,
// a folder that does not exist yet, and most network and container mounts.
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { OnLook } from "./include-path.js";
import { nodeCrypto } from "./on-demand.js";

const DEFAULT_INTERVAL_MS = 200;

/** The coarsest file times in use (FAT's). Within one such tick, a file can change and keep its times. */
const CLOCK_TICK_MS = 2000;

interface Version {
  /** Stands for the content, or for the reason why there is none. */
  readonly digest: string;
  /** While this stays the same, so does the content. Undefined for a file too young for that to hold. */
  readonly stamp?: string | undefined;
}

/** Called before a task relies on a list, such as that of the files in a folder. Each poll makes the list again. */
export type OnList = (list: () => readonly string[]) => void;

type Task = (onLook: OnLook, onList: OnList) => void;

interface Watched {
  readonly look: (known?: Version) => Version;
  readonly used: Version;
  latest: Version;
}

/** Runs a task now, and again whenever what is at the paths that its last run looked at has changed. */
export class FileWatcher {
  private readonly task: Task;
  private readonly timer: NodeJS.Timeout;
  private readonly watched = new Map<unknown, Watched>();

  constructor(task: Task, interval = DEFAULT_INTERVAL_MS) {
    this.task = task;
    this.run();
    this.timer = setInterval(() => this.poll(), interval);
  }

  close(): void {
    clearInterval(this.timer);
  }

  private run(): void {
    this.watched.clear();
    this.task(
      (path) => {
        const absolute = resolve(path);
        this.watch(absolute, (known) => versionOf(absolute, known));
      },
      (list) => this.watch(list, () => versionOfList(list)),
    );
  }

  private watch(key: unknown, look: Watched["look"]): void {
    if (this.watched.has(key)) return;
    const used = look();
    this.watched.set(key, { look, used, latest: used });
  }

  /** Waits until two polls agree, since a file that is half saved may well be valid. */
  private poll(): void {
    let isStale = false;
    let isSettled = true;
    for (const seen of this.watched.values()) {
      const version = seen.look(seen.latest);
      isStale ||= version.digest !== seen.used.digest;
      isSettled &&= version.digest === seen.latest.digest;
      seen.latest = version;
    }
    if (isStale && isSettled) this.run();
  }
}

function versionOf(path: string, known?: Version): Version {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return { digest: stats === undefined ? "missing" : `mode ${stats.mode}` };
    const stamp = [stats.dev, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
    if (stamp === known?.stamp) return known;
    const isYoung = Date.now() - stats.ctimeMs < CLOCK_TICK_MS;
    const digest = nodeCrypto().createHash("sha256").update(readFileSync(path)).digest("base64");
    return { digest, stamp: isYoung ? undefined : stamp };
  } catch (error) {
    return { digest: `error ${(error as NodeJS.ErrnoException).code}` };
  }
}

function versionOfList(list: () => readonly string[]): Version {
  try {
    return { digest: JSON.stringify(list()) };
  } catch (error) {
    return { digest: `error ${(error as Error).message}` };
  }
}
