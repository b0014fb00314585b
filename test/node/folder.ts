import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { onTestFinished } from "vitest";

export const proto3 = (body: string) => `syntax = "proto3";\n${body}\n`;

export const SHOP = {
  "proto/shop/order.proto": proto3(`package shop;
import "shop/item.proto";
import "google/protobuf/timestamp.proto";
// What a customer asked for.
message Order {
  int64 order_id = 1;
  repeated Item items = 2;
  optional string note = 3;
  google.protobuf.Timestamp placed = 4;
}`),
  "proto/shop/item.proto": proto3("package shop; message Item { string sku = 1; }"),
};

/** A scratch folder with these files, which is removed when the test ends. */
export function folderWith(files: Record<string, string> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "protolink-")));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const path = (name: string) => join(root, name);
  const read = (name: string) => readFileSync(path(name), "utf8");
  const write = (name: string, text: string) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  /** Everything under a folder: the text of each file, and null for a folder. */
  const contents = (folder: string) =>
    Object.fromEntries(
      readdirSync(path(folder), { recursive: true, encoding: "utf8" })
        .sort()
        .map((name) => [
          name.replaceAll(sep, "/"),
          statSync(path(join(folder, name))).isFile() ? read(join(folder, name)) : null,
        ]),
    );
  for (const [name, text] of Object.entries(files)) write(name, text);
  return { root, path, read, write, contents };
}

export type Folder = ReturnType<typeof folderWith>;
