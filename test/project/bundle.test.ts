import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { root } from "./project.js";

const EVAL = /\b(eval|Function)\(/;

/** A minified browser bundle of some exports of the built package. */
async function bundle(names: string) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${names} } from "protolink";`, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  const engineFiles = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([path, { bytesInOutput }]) => path.includes("/engine/") && bytesInOutput > 0)
    .map(([path]) => path);
  return { code: outputFiles[0].text, engineFiles };
}

test("encode and decode bring no engine and no eval, which message does", async () => {
  const [codec, builder] = await Promise.all([bundle("encode, decode"), bundle("message")]);
  expect(codec.engineFiles).toEqual([]);
  expect(codec.code).not.toMatch(EVAL);
  expect(builder.engineFiles).not.toEqual([]);
  expect(builder.code).toMatch(EVAL);
});

test("encode and decode take under 7,000 bytes gzipped", async ({ annotate }) => {
  const size = gzipSync((await bundle("encode, decode")).code).length;
  await annotate(`${size} bytes gzipped`);
  expect(size).toBeLessThan(7000);
});
