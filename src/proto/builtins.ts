import { Declarations } from "../descriptor/declarations.js";
import { FileProto } from "../descriptor/protos.js";
import { decode } from "../formats/decode.js";
import { fromBase64 } from "../formats/json/base64.js";
import { BUILTIN_DATA } from "./builtin-data.js";

const decoded = new Map<string, FileProto>();

/** One of the files that protoc ships under google/protobuf. The result is shared, and must not be changed. */
export function loadBuiltin(name: string): FileProto | undefined {
  const base64 = BUILTIN_DATA.get(name);
  if (base64 !== undefined && !decoded.has(name)) {
    decoded.set(name, decode(FileProto, fromBase64(base64) as Uint8Array));
  }
  return decoded.get(name);
}

let declarations: Declarations | undefined;

/** The built-in file that declares a full name. It decodes them all, so it is for errors only. */
export function builtinDeclaring(fullName: string): string | undefined {
  if (declarations === undefined) {
    declarations = new Declarations();
    for (const name of BUILTIN_DATA.keys()) declarations.add(loadBuiltin(name) as FileProto);
  }
  return declarations.byName.get(fullName)?.file.name;
}
