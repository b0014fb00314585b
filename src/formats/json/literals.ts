// Strings and numbers as JSON text.
import { shortestFloat } from "../float-text.js";

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

const NOT_PLAIN = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;
export const LONE_SURROGATE = /\p{Cs}/gu;

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? text.search(LONE_SURROGATE) < 0;
}

/** A lone surrogate becomes U+FFFD, as it does in the binary format. */
export function stringText(value: string): string {
  if (!NOT_PLAIN.test(value)) return `"${value}"`;
  return JSON.stringify(isWellFormed(value) ? value : value.replace(LONE_SURROGATE, "\ufffd"));
}

export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return `"${value}"`;
  return Object.is(value, -0) ? "-0" : `${value}`;
}

/** The shortest decimal of a float. Within the usual range it is found by exact arithmetic, several times faster. */
export function floatText(value: number): string {
  const float = Math.fround(value);
  const size = Math.abs(float);
  if (!(size >= 1e-5 && size < 1e6)) return doubleText(Number.isFinite(float) ? shortestFloat(float) : float);
  let places = 0;
  while (size * POWERS_OF_TEN[places] < 1e5) places++;
  // From six digits on; nine always suffice.
  let digits = Math.round(size * POWERS_OF_TEN[places]);
  while (Math.fround(digits / POWERS_OF_TEN[places]) !== size) digits = Math.round(size * POWERS_OF_TEN[++places]);
  for (digits |= 0; places > 0 && digits % 10 === 0; places--) digits = (digits / 10) | 0;
  const whole = (digits / POWERS_OF_TEN[places]) | 0;
  const head = float < 0 ? `-${whole}` : `${whole}`;
  if (places === 0) return head;
  return `${head}.${`${(digits - whole * POWERS_OF_TEN[places]) | 0}`.padStart(places, "0")}`;
}

/** The index of the quote that closes a string, searching from the quote at `end`, or -1. */
export function closingQuote(text: string, end: number): number {
  for (; end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === 0x5c) before--;
    if ((end - before) % 2 === 1) break;
  }
  return end;
}
