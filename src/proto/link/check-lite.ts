// `optimize_for = LITE_RUNTIME`.
import type { Element, LinkedFile } from "./element.js";

const LITE_RUNTIME = 3;

export function isLite(file: LinkedFile): boolean {
  return file.root.settings.optimizeFor === LITE_RUNTIME;
}

export function checkLiteImports(file: LinkedFile, imports: readonly LinkedFile[]): void {
  const name = imports.find(isLite)?.proto.name;
  if (name === undefined || isLite(file)) return;
  throw file.errorAt(
    file.source?.imports.get(name) ?? 0,
    `${name} is for LITE_RUNTIME, so only a lite file can import it`,
  );
}

export function checkLiteService(service: Element): void {
  const { ccGenericServices, javaGenericServices } = service.file.root.settings;
  if (isLite(service.file) && (ccGenericServices || javaGenericServices)) {
    throw service.error("name", "a file for LITE_RUNTIME cannot have generic services");
  }
}
