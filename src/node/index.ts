export { compileProto, type LoadOptions, loadProto } from "./load-proto.js";
export { appendMessages, type MessageFileOptions, readMessages, writeMessages } from "./message-file.js";
export type { IncludeOptions } from "./proto-files.js";
export { type ProtoWatcher, type WatchOptions, watchProto } from "./watch-proto.js";
