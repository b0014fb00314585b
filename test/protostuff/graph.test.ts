import fc from "fast-check";
import { protobuf, type Schema } from "protolink";
import { graph, protostuff } from "protolink/protostuff";
import { describe, expect, test } from "vitest";
import { decodeError, encodeError, expectBytes, fromHex } from "../support/bytes.js";
import { compiled } from "../support/load.js";

type Loose = any;

const protos = compiled({
  "graph.proto": `syntax = "proto2";
    import "google/protobuf/struct.proto";
    import "google/protobuf/timestamp.proto";
    message Node {
      optional int32 id = 1; optional Node next = 2; repeated Node list = 3; map<string, Node> map = 4;
      optional Leaf leaf = 5; repeated group Part = 6 { optional Node node = 1; }
      oneof choice { Node chosen = 7; }
      repeated google.protobuf.Timestamp times = 8; repeated google.protobuf.Value values = 9;
      optional Set set = 10;
    }
    message Leaf { optional int32 id = 1; }
    message Strict { required int32 id = 1; optional Strict next = 2; }
    message Set { option message_set_wire_format = true; extensions 4 to max; }
    extend Set { optional Leaf item = 4; }`,
});
const wrapRoot = true;

/** Each node that can be reached, with the numbers of those that it points to. */
function edgesOf(root: Loose) {
  const nodes = [root];
  const numberOf = (node: Loose) => node && (nodes.includes(node) ? nodes.indexOf(node) : nodes.push(node) - 1);
  const edges = [];
  for (const { id, next, list, map, part, choice } of nodes) {
    const targets = [next, choice?.value, ...list, ...Object.values(map), ...part.map((item: Loose) => item.node)];
    edges.push([id, list.length, Object.keys(map), targets.map(numberOf)]);
  }
  return edges;
}

describe.each(["auto", "interpreter"] as const)("the graph format (%s)", (engine) => {
  const types = protos.load({ engine });
  const [Node, Strict] = ["Node", "Strict"].map((name) => types.message<Loose, Loose>(name));
  const refusal = (hex: string) => decodeError(() => graph.decode(Node, fromHex(hex)));

  test("random graphs keep their shape", () => {
    const links = fc.array(fc.tuple(fc.nat(11), fc.nat(4), fc.nat(11)), { maxLength: 50, size: "max" });
    fc.assert(
      fc.property(links, (edges) => {
        const nodes = Array.from({ length: 12 }, (_, id) => ({ id, list: [], map: {}, part: [] }) as Loose);
        for (const [from, kind, to] of edges) {
          const [node, target] = [nodes[from], nodes[to]];
          if (kind === 0) node.next = target;
          else if (kind === 1) node.list.push(target);
          else if (kind === 2) node.map[`k${to}`] = target;
          else if (kind === 3) node.part.push({ node: target });
          else node.choice = { case: "chosen", value: target };
        }
        const bytes = graph.encodeDelimited(Node, nodes[0], { wrapRoot });
        expect(edgesOf(graph.decodeDelimited(Node, bytes, { wrapRoot }))).toEqual(edgesOf(nodes[0]));
        const twinned = graph.decode(Node, graph.encode(Node, { next: nodes[0] }));
        expect(edgesOf(twinned.next)).toEqual(edgesOf(nodes[0]));
      }),
      { seed: 5, numRuns: 300 },
    );
  });

  test("a wrapped root is field 1 of a message, and object 0", () => {
    const node: Loose = { id: 1 };
    node.next = node;
    expectBytes(graph.encode(Node, node, { wrapRoot }), "0b 08 01 16 00 0c");
    for (const hex of ["", "0b", "08 01", "0b 08 01", "0b 08 0c", "0b 0c 0b 0c"]) {
      decodeError(() => graph.decode(Node, fromHex(hex), { wrapRoot }));
    }
    for (const format of [protobuf, protostuff]) {
      expect(encodeError(() => format.encode(Node, node)).message).toContain("needs the graph format");
    }
  });

  test("a group field can be a reference", () => {
    const part = {};
    expectBytes(graph.encode(Node, { part: [part, part] }), "33 34 36 00");
    const decoded = graph.decode(Node, fromHex("33 34 36 00"));
    expect(decoded.part).toHaveLength(2);
    expect(decoded.part[1]).toBe(decoded.part[0]);
    expect(decodeError(() => protobuf.decode(Node, fromHex("33 34 36 00"))).code).toBe("bad-tag");
  });

  test("one object that serves as two types is written once for each", () => {
    const both = { id: 1 };
    expectBytes(graph.encode(Node, { next: both, list: [both], leaf: both }), "13 08 01 14 1e 00 2b 08 01 2c");
    expectBytes(graph.encode(Node, { map: { a: both }, leaf: both }), "23 0a 01 61 13 08 01 14 24 2b 08 01 2c");
  });

  test.each([
    ["16 00", "out-of-range"],
    ["13 14 1e 80 80 80 80 10", "out-of-range"],
    ["2b 2c 16 00", "wrong-type"],
    ["13 14 26 00", "wrong-type"],
    ["7b 7c 16 00", "unknown-field"],
    ["23 24 16 00", "unknown-field"],
    ["13 14 1e", "truncated"],
  ])("refuses the reference in %s as %s", (hex, code) => {
    expect(refusal(hex).code).toBe(code);
  });

  test("unknown groups are counted and dropped, and other unknown fields are kept", () => {
    const node = graph.decode(Node, fromHex("7b 0b 0c 0e 00 7c 13 08 01 14 1b 1c 1e 02 7e 02 78 05"));
    expect(node.list[1]).toBe(node.next);
    expectBytes(graph.encode(Node, node), "13 08 01 14 1b 1c 1e 00 78 05");
  });

  test("unknown groups from another format are counted when written", () => {
    const shared = { id: 2 };
    const bytes = graph.encode(Node, { next: { $unknown: [fromHex("7b 0b 0c 7c")] }, list: [shared, shared] });
    expectBytes(bytes, "13 7b 0b 0c 7c 14 1b 08 02 1c 1e 03");
  });

  test("the items of a MessageSet are counted once", () => {
    const node = graph.decode(Node, fromHex("53 0b 10 04 1b 08 07 1c 0c 54 1b 1c 1e 03 2e 02"));
    expect(node.list[1]).toBe(node.list[0]);
    expect(node.leaf.id).toBe(7);
  });

  test("converted fields are read through references, except those held as JSON", () => {
    const Native = protos.load({ engine, timestamp: "date", struct: "json" }).message<Loose, Loose>("Node");
    expect(graph.decode(Native, fromHex("43 08 01 44 46 00")).times).toEqual([new Date(1000), new Date(1000)]);
    expect(decodeError(() => graph.decode(Native, fromHex("4b 33 0e 00 34 4c"))).code).toBe("unsupported");
    const shared = { a: [null, null, true, true] };
    const values = [shared, shared];
    expect(graph.decode(Native, graph.encode(Native, { values })).values).toEqual(values);
  });

  test("required fields are checked on cycles, and mergeFrom follows them", () => {
    const ring = graph.decode(Strict, fromHex("0b 16 00 08 01 0c"), { wrapRoot });
    expect(ring.next).toBe(ring);
    expect(decodeError(() => graph.decode(Strict, fromHex("08 01 13 16 00 14"))).path).toBe("Strict.next.id");
    expect(graph.mergeFrom(Strict, fromHex("13 08 02 14"), ring).id).toBe(2);
    const into = { id: 3 };
    expect(graph.mergeFrom(Strict, fromHex("0b 16 00 0c"), into, { wrapRoot }).next).toBe(into);
  });

  test("a hand-written schema is not called for a reference", () => {
    const Manual: Schema<Loose> = {
      typeName: "Manual",
      newMessage: () => ({}),
      writeTo(output, { children }) {
        for (const child of children) output.writeMessage(1, Manual, child);
      },
      mergeFrom(input, value) {
        value.children = [];
        while (input.readFieldNumber() !== 0) value.children.push(input.readMessage(Manual));
      },
    };
    const root: Loose = { children: [] };
    root.children.push(root, root);
    expectBytes(graph.encode(Manual, root, { wrapRoot }), "0b 0e 00 0e 00 0c");
    const decoded = graph.decode(Manual, fromHex("0b 0e 00 0e 00 0c"), { wrapRoot });
    expect(decoded.children.map((child: Loose) => child === decoded)).toEqual([true, true]);
  });

  test("maxDepth holds, and overflowing the call stack is too-deep", () => {
    const chain = (levels: number) => Array.from({ length: levels }).reduce((next) => ({ next }), {});
    const groups = (levels: number) => fromHex("13".repeat(levels) + "14".repeat(levels));
    const maxDepth = 1e6;
    for (const format of [protostuff, graph]) {
      expect(format.encode(Node, chain(100))).toEqual(groups(100));
      expect(encodeError(() => format.encode(Node, chain(101))).code).toBe("too-deep");
      expect(decodeError(() => format.decode(Node, groups(101))).code).toBe("too-deep");
      expect(format.encode(Node, format.decode(Node, groups(500), { maxDepth }), { maxDepth })).toEqual(groups(500));
      expect(encodeError(() => format.encode(Node, chain(1e5), { maxDepth })).code).toBe("too-deep");
      expect(decodeError(() => format.decode(Node, groups(1e5), { maxDepth })).code).toBe("too-deep");
    }
    expect(graph.decode(Node, graph.encode(Node, chain(100), { wrapRoot }), { wrapRoot }).next).toBeDefined();
  });
});
