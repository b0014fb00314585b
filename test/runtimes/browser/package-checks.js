// What the package must do in a page. The expected bytes are spelled out, with UTF-8 from Node's Buffer.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const proto = readFileSync(new URL("greeting.proto", import.meta.url), "utf8");

// Short and long strings take different paths.
const SHORT = "é世🌍";
const LONG = "Grüße, 世界 🌍! ".repeat(4);
const reply = { id: 0n, text: LONG, replies: [] };
const message = { id: -2n, text: SHORT, replies: [reply] };

const delimited = (body) => [body.length, ...body];
const replyBytes = [0x12, ...delimited(Buffer.from(LONG))];
const bytes = [
  ...Buffer.from("08feffffffffffffffff01" + "1209c3a9e4b896f09f8c8d", "hex"),
  0x1a,
  ...delimited(replyBytes),
];
const jsonText = JSON.stringify({ id: "-2", text: SHORT, replies: [{ text: LONG }] });

/** The debugger may eval whatever the policy says, but only until its call first waits: here, for the import. */
const probe = (page, name, argument) =>
  page.evaluate(async ([name, argument]) => (await import("/probes.js"))[name](argument), [name, argument]);

export const packageChecks = {
  async "eval and inline script are forbidden"(page) {
    assert.deepEqual(await probe(page, "evaluation"), { result: "EvalError", violations: ["eval"] });
    assert.deepEqual(await probe(page, "inlineScript"), { result: false, violations: ["inline"] });
  },

  async "a generated schema encodes and decodes with no violation"(page) {
    assert.deepEqual(await probe(page, "generated", message), { result: { bytes, decoded: message }, violations: [] });
  },

  async "a .proto parsed in the page gives the known bytes"(page) {
    assert.deepEqual(await probe(page, "parsed", { proto, message }), { bytes, decoded: message });
  },

  async "a worker transfers its result"(page) {
    assert.deepEqual(await probe(page, "transferred", message), { bytes, decoded: message, leftInWorker: 0 });
  },

  async "JSON, text, streams and history keep text that is not ASCII"(page) {
    assert.deepEqual(await probe(page, "asJson", message), { written: jsonText, read: message });

    const source = `id: -2 text: "\\303\\251世\\U0001f30d" replies { text: "${LONG}" }`;
    assert.deepEqual(await probe(page, "asText", { message, source }), { again: message, read: message });

    const messages = [message, reply];
    const framed = [...delimited(bytes), ...delimited(replyBytes)];
    assert.deepEqual(await probe(page, "streamed", { messages }), { bytes: framed, decoded: messages });
    const lines = [...Buffer.from(`${jsonText}\n${JSON.stringify({ text: LONG })}\n`)];
    assert.deepEqual(await probe(page, "streamed", { messages, lines: true }), { bytes: lines, decoded: messages });

    assert.deepEqual(await probe(page, "undone", messages), messages);
  },
};
