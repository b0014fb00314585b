// All parsing and coding happens here, so that no input can hold up the page.
import { analyse } from "./analyse.js";

self.onmessage = ({ data: request }) => {
  const result = analyse(request);
  self.postMessage(result, result.bytes ? [result.bytes.buffer] : []);
};
