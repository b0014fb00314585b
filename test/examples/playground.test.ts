import { once } from "node:events";
import { get } from "node:http";
import fc from "fast-check";
import { decode } from "protolink";
import { parseProto } from "protolink/proto";
import { describe, expect, onTestFinished, test } from "vitest";
import { fromBase64, fromHex, guessEncoding, toBase64, toHex } from "../../examples/playground/byte-text.js";
import { serve } from "../../examples/playground/server.js";
import { analyse } from "../../examples/playground/worker/analyse.js";
import { splitFields } from "../../examples/playground/worker/split-fields.js";

const proto = `
  syntax = "proto2";
  import "google/protobuf/any.proto";
  enum Size { SMALL = 0; LARGE = 1; }
  message Box {
    optional sint32 n = 1;
    optional string s = 2;
    repeated Box boxes = 3;
    repeated float weights = 4;
    map<string, Size> sizes = 5;
    optional group Lid = 6 { optional fixed64 id = 1; }
    optional google.protobuf.Any extra = 7;
  }`;
const Box = parseProto(proto).message("Box");

const rows = (hex, range?) =>
  splitFields(Box, fromHex(hex), range).map(
    ({ depth, name, type, value, start, end, cut }) =>
      `${"  ".repeat(depth)}${start}-${end} ${name}: ${type}${cut ? " (cut)" : value && ` = ${value}`}`,
  );

describe("bytes as text", () => {
  test.each(["08 96 01", "089601", "08:96:01\n", "0x8, 0x96, 0X1", "\\x08\\x96\\x01"])("%j is hex", (text) => {
    expect(guessEncoding(text)).toBe("hex");
    expect([...fromHex(text)]).toEqual([8, 150, 1]);
  });

  test.each([
    ["CJYB", "base64"],
    ["CJYB\nCJYB\n", "base64"],
    ["CAE=", "base64"],
    ["08 9g", "hex"],
  ])("%j is taken for %s", (text, encoding) => expect(guessEncoding(text)).toBe(encoding));

  test("agrees with Buffer", () => {
    const agrees = fc.property(fc.uint8Array(), (bytes) => {
      const buffer = Buffer.from(bytes);
      expect(toHex(bytes).replaceAll(" ", "")).toBe(buffer.toString("hex"));
      expect(toBase64(bytes)).toBe(buffer.toString("base64"));
      expect(fromHex(buffer.toString("hex"))).toEqual(bytes);
      expect(fromBase64(buffer.toString("base64"))).toEqual(bytes);
      expect(fromBase64(buffer.toString("base64url"))).toEqual(bytes);
    });
    fc.assert(agrees, { seed: 1 });
  });

  test.each([
    ["hex", "08\n96 0g", 2, 5, '"g" is not a hex digit'],
    ["hex", "08 9 01", 1, 4, "a byte needs two hex digits"],
    ["base64", "CJ🌍", 1, 3, '"🌍" is not a base64 character'],
    ["base64", "CA==CA", 1, 3, '"=" may stand only at the end'],
    ["base64", "CJYBC", 1, 5, "the base64 ends in the middle of a byte"],
  ])("as %s, %j breaks at %i:%i", (encoding, byteText, line, column, reason) => {
    expect(analyse({ proto, byteText, encoding }).problem).toMatchObject({ source: "byteText", line, column, reason });
  });
});

describe("splitting into fields", () => {
  test("tells tag, length and value apart", () => {
    const [field] = splitFields(Box, fromHex(`08 01 a206 8001 ${"00".repeat(128)}`), { start: 2 });
    expect(field).toMatchObject({ number: 100, start: 2, tagEnd: 4, valueStart: 6, valueEnd: 134, length: 128 });
  });

  test("follows messages, lists, maps and groups", () => {
    expect(
      rows("1a02 0803  1a04 1202c3a9  2208 cdcccc3d 00000080  2a05 0a0161 1001  33 09ffffffffffffffff 34"),
    ).toEqual([
      "0-4 boxes[0]: Box",
      "  2-4 n: sint32 = -2",
      "4-10 boxes[1]: Box",
      '  6-10 s: string = "é"',
      "10-20 weights: packed float = [0.1, -0]",
      "20-27 sizes[0]: map<string, Size>",
      '  22-25 key: string = "a"',
      "  25-27 value: Size = LARGE (1)",
      "27-38 lid: Lid",
      "  28-37 id: fixed64 = 18446744073709551615",
    ]);
  });

  test("shows a field as unknown if its number or its wire type is", () => {
    expect(rows("48 9601  0d 01020304")).toEqual([
      "0-3 #9: unknown varint = 150",
      "3-8 #1: unknown 32-bit = 01 02 03 04",
    ]);
  });

  test("ends where the framing breaks", () => {
    expect(rows("1a03 120c41  0801")).toEqual(["0-5 boxes[0]: Box", "  2-5 s: string (cut)"]);
    expect(rows("0801 0f 0801")).toEqual(["0-2 n: sint32 = -1"]);
    expect(rows("33")).toEqual(["0-1 lid: Lid (cut)"]);
    expect(rows("33".repeat(100_000)).length).toBeLessThan(300);
  });

  test("keeps the fields in a range, with the messages around them", () => {
    expect(rows("1a00  1a06 0802 0804 0806  1a00", { start: 6, end: 8 })).toEqual([
      "2-10 boxes[1]: Box",
      "  6-8 n: sint32 = 2",
    ]);
  });

  test("takes any bytes, and covers all of those that decode", () => {
    const likelyByte = fc.constantFrom(0, 1, 2, 4, 0x08, 0x12, 0x1a, 0x22, 0x2a, 0x33, 0x34, 0x4b, 0x4c, 0x80);
    let valid = 0;
    for (const list of fc.sample(fc.array(likelyByte, { maxLength: 8 }), { seed: 1, numRuns: 2000 })) {
      const bytes = Uint8Array.from(list);
      const fields = splitFields(Box, bytes);
      try {
        decode(Box, bytes);
      } catch {
        continue;
      }
      valid++;
      const covered = fields.filter(({ depth }) => depth === 0).reduce((sum, { start, end }) => sum + end - start, 0);
      expect([covered, fields.some(({ cut }) => cut)], toHex(bytes)).toEqual([bytes.length, false]);
    }
    expect(valid).toBeGreaterThan(200);
  });
});

describe("analysing", () => {
  test("offers the schema's own types first, and no map entry", () => {
    const { typeNames, typeName } = analyse({ proto, typeName: "Gone", json: "{}" });
    expect([typeName, typeNames]).toEqual(["Box", ["Box", "Box.Lid", "google.protobuf.Any"]]);
  });

  test("still shows the fields of a message that has no JSON form", () => {
    const { fields, problem } = analyse({ proto, byteText: "3a05 0a03 612f62" });
    expect(fields.map(({ name }) => name)).toEqual(["extra", "type_url"]);
    expect(problem).toMatchObject({ source: "decoded", path: "Box.extra" });
  });

  test("says so when a schema has no message", () => {
    expect(analyse({ proto: "", json: "{}" }).problem.reason).toBe("the schema declares no message");
  });
});

describe("the server", () => {
  async function start(port) {
    const { server } = await serve(new Map([["/index.html", "hello"]]), port);
    onTestFinished(() => server.close());
    return server.address();
  }

  test("listens on loopback, and takes another port when its own is busy", async () => {
    const first = await start(0);
    const second = await start(first.port);
    expect([first.address, second.address]).toEqual(["127.0.0.1", "127.0.0.1"]);
    expect(second.port).not.toBe(first.port);
  });

  test.each([
    ["/?a=b", 200],
    ["/package.json", 404],
    ["/../server.js", 404],
  ])("answers %s with %i", async (path, status) => {
    const { address, port } = await start(0);
    const [response] = await once(get({ host: address, port, path, agent: false }), "response");
    expect(response.resume().statusCode).toBe(status);
  });
});
