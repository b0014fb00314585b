// Everything that emitted code may call, beside the methods of Output and Input.
export { int64AsNumber, int64AsString, timestampAsDate, timestampAsTruncatedDate } from "../schema/conversions.js";
export { declares, putEnum } from "../schema/enumeration.js";
export { propertyOf, reopen } from "../schema/field.js";
export {
  bigintKey,
  booleanKey,
  boundedKey,
  byCodePoint,
  byInteger,
  checkMap,
  mapKeys,
  numberKey,
  setEntry,
  sizeForKeys,
} from "../schema/maps.js";
export { checkCase, oneofCase } from "../schema/oneof.js";
export { plainConstructor } from "../schema/plain-constructor.js";
export { listValueAsJson, structAsJson, valueAsJson } from "../schema/struct-json.js";
export { declaredOnly, keepUnknown, keepUnknownEnum, takeUnknown, writeUnknown } from "../schema/unknown.js";
export { checkListValue, checkStruct, checkTimestamp, checkValue } from "../schema/well-known.js";
export { takeLenientString } from "../wire/byte-reader.js";
export { reserveRun } from "../wire/chain-writer.js";
export { checkBytes, checkList, checkMessage } from "../wire/check.js";
export { propertyKey } from "../wire/int64.js";
export { append, appendAll, appendTyped, listOf, NO_BYTES } from "../wire/lists.js";
export {
  openPacked,
  takePackedArray,
  takePackedDouble,
  takePackedFloat,
  takePackedInt32,
  takePackedSint32,
  takePackedUint32,
} from "../wire/packed.js";
export {
  putBool,
  putDouble,
  putFixed32,
  putFixed64,
  putFloat,
  putInt32,
  putInt64,
  putSfixed32,
  putSfixed64,
  putSint32,
  putSint64,
  putUint32,
  putUint64,
} from "../wire/put.js";
export { failedRead, failedWrite } from "./failures.js";
export { enumerable, gather } from "./gather.js";
