import type { DecodeError, DecodeErrorCode } from "../wire/errors.js";
import { tooDeepToRead, tooManyObjects } from "../wire/errors.js";
import type { InputOptions } from "../wire/input.js";
import { maxDepthOf, maxObjectsOf } from "../wire/limits.js";

interface Source {
  fault(code: DecodeErrorCode, at: number, reason: string): DecodeError;
}

/** Counts levels and objects in JSON or text, as `Input` would for the same message. `at` places an error. */
export class ReadLimits {
  readonly maxDepth: number;
  private readonly maxObjects: number;
  private readonly source: Source;
  private depth = 0;
  private objects = 0;

  constructor(source: Source, options: Pick<InputOptions, "maxDepth" | "maxObjects"> | undefined) {
    this.maxDepth = maxDepthOf(options);
    this.maxObjects = maxObjectsOf(options);
    this.source = source;
  }

  get levelsLeft(): number {
    return this.maxDepth - this.depth;
  }

  enter(at: number): void {
    if (this.depth++ >= this.maxDepth) throw this.tooDeep(at);
  }

  leave(): void {
    this.depth--;
  }

  tooDeep(at: number): DecodeError {
    return this.source.fault("too-deep", at, tooDeepToRead(this.maxDepth, 0).reason);
  }

  countObject(at: number): void {
    if (this.objects++ < this.maxObjects) return;
    throw this.source.fault("too-large", at, tooManyObjects(this.maxObjects, 0).reason);
  }
}
