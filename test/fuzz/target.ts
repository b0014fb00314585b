import { watchPrototypes } from "./checks.js";

/** An input is a byte that picks a schema, a byte of options, and then the body that the parser is given. */
export const HEADER_SIZE = 2;

export interface Target {
  /** Which mutator knows the body's structure. */
  syntax: "wire" | "tokens";
  /** The size of the longest input worth trying. */
  maxSize: number;
  /** Tokens that mean something to the parser. */
  words?: string[];
  /** Whole inputs, mostly valid. */
  seeds(): Uint8Array[];
  /** Gives whether the parser accepted the body, and throws for a finding. */
  check(body: Uint8Array, choice: number, flags: number): boolean | Promise<boolean>;
}

export function inputOf(choice: number, flags: number, body: Uint8Array | string): Uint8Array {
  return Uint8Array.from([choice, flags, ...Buffer.from(body)]);
}

/** The function that tries one input. */
export function trialOf(target: Target): (input: Uint8Array) => boolean | Promise<boolean> {
  const checkPrototypes = watchPrototypes();
  let count = 0;
  const finish = (accepted: boolean) => {
    checkPrototypes(++count % 1000 === 0);
    return accepted;
  };
  return (input) => {
    const result = target.check(input.subarray(HEADER_SIZE), input[0], input[1]);
    return typeof result === "boolean" ? finish(result) : result.then(finish);
  };
}
