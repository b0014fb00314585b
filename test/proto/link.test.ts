import { describe, expect, test } from "vitest";
import { loadDescriptorSet } from "../../src/descriptor/load.js";
import { FileSet } from "../../src/descriptor/protos.js";
import { decode } from "../../src/formats/decode.js";
import { compile, registryOf } from "../../src/proto/compile.js";
import { descriptorSetOf, type Sources } from "../support/protoc.js";
import { ACCEPTED, EQUIVALENT, REFUSED } from "./link.cases.js";

function sourcesOf(example: string | Sources): Sources {
  return typeof example === "string" ? { "m.proto": example } : example;
}

function titleOf(sources: Sources) {
  return sources["m.proto"].replace(/\s+/g, " ").slice(-130);
}

function link(sources: Sources) {
  return compile(["m.proto"], { read: (name) => sources[name] }).at(-1);
}

function protoc(sources: Sources) {
  return decode(FileSet, descriptorSetOf(sources, ["--retain_options"])).file.find(({ name }) => name === "m.proto");
}

describe("gives protoc's descriptor, with the same bytes for options", () => {
  for (const sources of ACCEPTED.map(sourcesOf)) {
    test(titleOf(sources), () => expect(link(sources)).toEqual(protoc(sources)));
  }
});

test.each(EQUIVALENT.map(sourcesOf))("gives options that decode as protoc's do (%#)", (sources) => {
  const ours = registryOf(compile(["m.proto"], { read: (name) => sources[name] }));
  const theirs = loadDescriptorSet(descriptorSetOf(sources, ["--retain_options", "--include_imports"]));
  expect(ours.options("m.proto")).toEqual(theirs.options("m.proto"));
});

describe("refuses what protoc refuses, at the fault", () => {
  for (const marked of REFUSED.map(sourcesOf)) {
    test(titleOf(marked), () => {
      const lines = marked["m.proto"].split("§")[0].split("\n");
      const place = {
        name: "SchemaError",
        file: "m.proto",
        line: lines.length,
        column: lines[lines.length - 1].length + 1,
      };
      const sources = { ...marked, "m.proto": marked["m.proto"].replace("§", "") };
      expect(() => protoc(sources)).toThrow();
      expect(() => link(sources)).toThrow(expect.objectContaining(place));
    });
  }
});

test.each([
  ["message Order {} message M { Ordr a = 1; }", "Ordr is not declared (did you mean Order?)"],
  ["package a; message M { message a {} a.M m = 1; }", "here a means a.M.a (did you mean .a.M?)"],
  ['option java_pakage = "a";', "a file has no option java_pakage (did you mean java_package?)"],
  ["option optimize_for = SPED;", "has no value SPED (did you mean SPEED?)"],
  ['import "b.proto"; message M { C c = 1; }', "C is declared in c.proto, which this file does not import"],
])("says how to mend %s", (body, advice) => {
  const syntax = 'syntax = "proto3";';
  const sources = {
    "m.proto": syntax + body,
    "b.proto": `${syntax} import "c.proto";`,
    "c.proto": `${syntax} message C {}`,
  };
  expect(() => link(sources)).toThrow(advice);
});
