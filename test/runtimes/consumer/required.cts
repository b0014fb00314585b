import protolink = require("protolink");

export const bytes: Uint8Array = protolink.encode(protolink.message("Empty", {}), {});
