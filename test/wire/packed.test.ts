import protobuf from "protobufjs";
import { decode, encode, field, message } from "protolink";
import { expect, test } from "vitest";

// Around each length at which a run is read another way.
const LENGTHS = [1, 2, 3, 4, 5, 6, 7, 8, 127, 128, 129, 2730, 2731, 8192, 8193];
const VALUES = {
  int32: (i) => [5, 300, 70_000][i % 3],
  uint32: (i) => i & 0x7f,
  sint32: (i) => (i % 2 ? -i * 100 : i),
  float: (i) => i / 4 - 3,
  double: (i) => i / 7 - 3,
};

test.each(Object.entries(VALUES))("a packed run of %s reads as protobufjs wrote it, at any length", (type, valueAt) => {
  const Run = message("Run", { values: field[type](1).repeated() });
  for (const length of LENGTHS) {
    const values = Array.from({ length }, (_, i) => valueAt(i));
    const writer = protobuf.Writer.create().uint32(10).fork();
    for (const value of values) writer[type](value);
    const bytes = new Uint8Array(writer.ldelim().finish());
    expect(decode(Run, bytes).values).toEqual(values);
    expect(encode(Run, { values })).toEqual(bytes);
  }
});

test("a list is not changed by the next run that is read", () => {
  const Run = message("Run", { values: field.int32(1).repeated() });
  const first = decode(Run, Uint8Array.of(10, 8, 1, 2, 3, 4, 5, 6, 7, 8));
  decode(Run, Uint8Array.of(10, 8, 9, 9, 9, 9, 9, 9, 9, 9));
  expect(first.values).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});
