// `npm run playground`. PORT chooses the port; if that is busy, a free one is taken.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildPlayground } from "./build.js";
import { serve } from "./server.js";

const DEFAULT_PORT = 8150;

function fail(reason) {
  console.error(reason);
  process.exit(1);
}

const port = Number(process.env.PORT || DEFAULT_PORT);
if (!Number.isInteger(port) || port < 0 || port > 65535) fail("PORT must be a number from 0 to 65535.");

const root = new URL("../..", import.meta.url);
if (!existsSync(new URL("dist/index.js", root))) fail("protolink is not built yet. Run `npm run build` first.");

const { url } = await serve(await buildPlayground(fileURLToPath(root)), port);
console.log(`The playground is at ${url} (Ctrl+C stops it)`);
