/** In bytes, or in UTF-16 units for a source that is given as a string. */
export const MAX_SOURCE_SIZE = 64 * 1024 * 1024;

/** protoc's limit. Groups and map entries count as messages. */
export const MAX_MESSAGE_NESTING = 31;
