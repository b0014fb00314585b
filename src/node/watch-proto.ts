import type { Registry } from "../descriptor/registry.js";
import { registryOf } from "../proto/compile.js";
import { SchemaError } from "../schema/schema-error.js";
import { describe } from "../wire/errors.js";
import { FileWatcher } from "./file-watcher.js";
import type { LoadProtoOptions } from "./load-proto.js";
import { type ProtoPaths, readProtoFiles } from "./proto-files.js";

/** The longest delay that a timer takes. */
const MAX_INTERVAL_MS = 2 ** 31 - 1;

/** The options of `loadProto`, and what to do when the files change. */
export interface WatchProtoOptions extends LoadProtoOptions {
  /** Called after each reload, but not for the first load. */
  readonly onChange?: ((registry: Registry) => void) | undefined;
  /** Called when a reload fails. By default the error becomes a process warning. */
  readonly onError?: ((error: SchemaError) => void) | undefined;
  /** The milliseconds between two looks at the files; 200 by default. A change shows within two of them. */
  readonly interval?: number | undefined;
}

/** What `watchProto` gives. It keeps the process alive until it is closed. */
export interface ProtoWatcher {
  /** That of the last load that succeeded. */
  readonly registry: Registry;
  /** Stops watching. `registry` stays as it is. */
  close(): void;
}

/** Loads like `loadProto`, throwing if that fails, and loads again whenever a file or one of its imports changes. */
export function watchProto(files: ProtoPaths, options: WatchProtoOptions = {}): ProtoWatcher {
  const { includeDirs, onChange, onError = process.emitWarning, interval, ...registryOptions } = options;
  if (interval !== undefined && !(interval >= 1 && interval <= MAX_INTERVAL_MS)) {
    throw new RangeError(`interval must be from 1 to ${MAX_INTERVAL_MS} milliseconds, not ${describe(interval)}`);
  }
  let registry: Registry | undefined;
  const watcher = new FileWatcher((onLook) => {
    const isReload = registry !== undefined;
    try {
      registry = registryOf(readProtoFiles(files, { includeDirs, onLook }).files, registryOptions);
    } catch (error) {
      if (isReload && error instanceof SchemaError) return onError(error);
      throw error;
    }
    if (isReload) onChange?.(registry);
  }, interval);
  return {
    get registry() {
      return registry as Registry;
    },
    close: () => watcher.close(),
  };
}
