// What a codec would cost if the format were free: only its result is made.
import assert from "node:assert/strict";
import { ScalarType } from "@bufbuild/protobuf";
import { FeatureSet_FieldPresence } from "@bufbuild/protobuf/wkt";
import { memberCalled } from "./keys.js";

const FLOOR = { name: "floor", role: "yardstick" };
const END = -1;
const quote = JSON.stringify;

/** A copy into an array of its own, which is what `encode` returns. */
export function encodeFloor(output) {
  return { ...FLOOR, input: new Uint8Array(output), call: (input) => input.slice() };
}

/**
 * Flattens a message into a tape of ready values, and emits a function for each type that builds it from the tape.
 * A part is `{ source, record(value) }`: `source` is an expression that takes from the tape what `record` put there.
 */
class Builder {
  tape = [];
  #functions = [];
  #messages = new Map();

  /** Call after recording, since only the keys that were seen get code. */
  compile(root) {
    const functions = this.#functions.map((body, index) => `function build${index}() {\n${body()}\n}`);
    const entry = `return (values) => { tape = values; at = 0; return ${root.source}; };`;
    return new Function(['"use strict"; var tape, at = 0;', ...functions, entry].join("\n"))();
  }

  message(descriptor) {
    if (this.#messages.has(descriptor)) return this.#messages.get(descriptor);
    const memberOf = (key) => memberCalled(key, descriptor.members);
    const entry = (key) => ({ key, ...this.#member(memberOf(key)) });
    const isConstant = (key) => memberOf(key)?.presence === FeatureSet_FieldPresence.IMPLICIT;
    const constant = [];
    const optional = [];
    const part = this.#function(
      () => `const message = { ${constant.map(({ key, source }) => `${quote(key)}: ${source}`).join(", ")} };
        for (;;) switch (tape[at++]) {
          ${optional.map(({ key, source }, i) => `case ${i}: message[${quote(key)}] = ${source}; break;`).join("\n")}
          default: return message;
        }`,
      (message) => {
        if (constant.length === 0) constant.push(...Object.keys(message).filter(isConstant).map(entry));
        for (const { key, record } of constant) record(message[key]);
        for (const key of Object.keys(message).filter((key) => !isConstant(key))) {
          let index = optional.findIndex((known) => known.key === key);
          if (index < 0) index = optional.push(entry(key)) - 1;
          this.tape.push(index);
          optional[index].record(message[key]);
        }
        this.tape.push(END);
      },
    );
    this.#messages.set(descriptor, part);
    return part;
  }

  #function(body, record) {
    return { source: `build${this.#functions.push(body) - 1}()`, record };
  }

  #ready(suffix = "") {
    return { source: `tape[at++]${suffix}`, record: (value) => this.tape.push(value) };
  }

  #value({ message, scalar }) {
    return message ? this.message(message) : this.#ready(scalar === ScalarType.BYTES ? ".subarray()" : "");
  }

  #member(member) {
    // Unknown fields and extensions.
    if (member === undefined) return this.#ready();
    if (member.kind === "oneof") return this.#oneof(member);
    if (member.fieldKind === "map") return this.#map(this.#value(member));
    if (member.fieldKind !== "list") return this.#value(member);
    return member.message ? this.#list(this.#value(member)) : this.#ready(".slice()");
  }

  #list(item) {
    return this.#function(
      () => `const length = tape[at++];
        if (length === 0) return [];
        const list = new Array(length);
        for (let i = 0; i < length; i++) list[i] = ${item.source};
        return list;`,
      (list) => {
        this.tape.push(list.length);
        for (const value of list) item.record(value);
      },
    );
  }

  #map(item) {
    return this.#function(
      () => `const map = {};
        for (let left = tape[at++]; left > 0; left--) map[tape[at++]] = ${item.source};
        return map;`,
      (map) => {
        this.tape.push(Object.keys(map).length);
        for (const [key, value] of Object.entries(map)) {
          this.tape.push(key);
          item.record(value);
        }
      },
    );
  }

  #oneof({ fields }) {
    const choices = fields.map((field) => this.#value(field));
    const clause = ({ source }, index) => `case ${index}: return { case: tape[at++], value: ${source} };`;
    return this.#function(
      () => `switch (tape[at++]) { ${choices.map(clause).join("\n")} }`,
      (choice) => {
        const index = fields.indexOf(memberCalled(choice.case, fields));
        this.tape.push(index, choice.case);
        choices[index].record(choice.value);
      },
    );
  }
}

/** Makes `message`'s objects, arrays and views anew. Its strings and bigints are shared, so their cost is left out. */
export function decodeFloor(message, descriptor) {
  const builder = new Builder();
  const root = builder.message(descriptor);
  root.record(message);
  const call = builder.compile(root);
  assert.deepEqual(call(builder.tape), message, "the floor built another message than decode did");
  return { ...FLOOR, input: builder.tape, call };
}
