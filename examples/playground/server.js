// Serves files from memory. A request's path is only ever a key, so it cannot reach the disk.
import { once } from "node:events";
import { createServer } from "node:http";
import { extname } from "node:path";

const HOST = "127.0.0.1";

const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

const MEDIA_TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };

function respond(files, request, response) {
  const send = (status, type, body, headers) =>
    response.writeHead(status, { ...HEADERS, ...headers, "content-type": `${type}; charset=utf-8` }).end(body);

  if (request.method !== "GET" && request.method !== "HEAD") {
    return send(405, "text/plain", "Method not allowed\n", { allow: "GET, HEAD" });
  }
  const [asked] = request.url.split("?");
  const path = asked === "/" ? "/index.html" : asked;
  if (!files.has(path)) return send(404, "text/plain", "Not found\n");
  return send(200, MEDIA_TYPES[extname(path)], files.get(path));
}

/** Listens on loopback: at `port`, or at a free port if that is busy or 0. */
export async function serve(files, port) {
  const server = createServer((request, response) => respond(files, request, response));
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    if (error.code !== "EADDRINUSE") throw error;
    await once(server.listen(0, HOST), "listening");
  }
  return { server, url: `http://${HOST}:${server.address().port}/` };
}
