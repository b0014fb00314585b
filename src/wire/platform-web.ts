// What a bundler puts in place of platform.ts for a browser, which has no Buffer.
import { readUtf8 } from "./text.js";

export { putUtf8 } from "./text.js";

/** The hint is not worth its bytes here. */
export function checkTypeName(): void {}

/** `readText` keeps no state here. */
export function initText(): void {}

export function readText(source: { bytes: Uint8Array; pos: number }, end: number): string | undefined {
  return readUtf8(source.bytes, source.pos, end);
}

export function allocate(size: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(size);
}
