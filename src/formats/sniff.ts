const SAMPLE_BYTES = 64;

/** For input that failed to decode: what it seems to be instead, as a remark to add to the error, or "". */
export function sniff(bytes: Uint8Array): string {
  const guess = guessKind(bytes);
  return guess === undefined ? "" : ` (the input looks like ${guess})`;
}

function guessKind(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES)).replace(/^\xef\xbb\xbf/, "");
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return "gzip";
  const frameLength = bytes.subarray(1, 5).reduce((sum, byte) => sum * 256 + byte, 0);
  if (bytes[0] <= 1 && frameLength <= bytes.length - 5) return "a gRPC frame, whose first 5 bytes are a header";
  // A message often begins with a line feed, as the tag of field 1, but seldom goes on without a control character.
  if (/[^\t\n\r -\xff]/.test(start)) return undefined;
  if (/^\s*<[!?a-z]/i.test(start)) return "HTML or XML";
  if (/^\s*(\{\s*["}]|\[\s*[-"{[\]\d])/.test(start)) return "JSON";
  if (/^([\da-f]{2}){2,}\s*$/i.test(start)) return "hex text";
  return /^(?=.{4})[\w+/-]+=*\s*$/.test(start) ? "base64 text" : undefined;
}
