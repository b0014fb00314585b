// A FieldMask in JSON is its paths in lowerCamelCase, with commas between.
import { jsonNameOf } from "../../schema/names.js";
import { describe, EncodeError } from "../../wire/errors.js";

const CAMEL_PATH = /^[a-z\d.]+$/i;

function snakePath(path: string): string {
  return path.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

export function camelPath(path: string): string {
  const camel = jsonNameOf(path);
  if (CAMEL_PATH.test(camel) && snakePath(camel) === path) return camel;
  throw new EncodeError("out-of-range", `the path ${describe(path)} has no lowerCamelCase form that reads back as it`);
}

/** Undefined for bad text. */
export function pathsFromText(text: string): string[] | undefined {
  const paths = text === "" ? [] : text.split(",");
  return paths.every((path) => CAMEL_PATH.test(path)) ? paths.map(snakePath) : undefined;
}
