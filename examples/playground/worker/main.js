// All parsing and coding happens here, so that no input can hold up the page.
import { analyse, turnPage } from "./analyse.js";

self.onmessage = ({ data: request }) => {
  const result = request.bytes === undefined ? analyse(request) : turnPage(request);
  self.postMessage(result, result.bytes ? [result.bytes.buffer] : []);
};
