import { renameSync, rmSync, symlinkSync } from "node:fs";
import { SchemaError } from "protolink";
import { watchProto } from "protolink/node";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { root, run } from "../project/project.js";
import { type Folder, folderWith, proto3 } from "./folder.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] }));
afterEach(() => void vi.useRealTimers());

const A = proto3('import "b.proto"; message A { B b = 1; }');
const b = (field: string) => proto3(`message B { int32 ${field} = 1; }`);

function watch(folder: Folder, includeDirs = ["."]) {
  const [onChange, onError] = [vi.fn(), vi.fn()];
  const watcher = watchProto("a.proto", { includeDirs: includeDirs.map(folder.path), interval: 10, onChange, onError });
  /** The name of B's field, once the watcher has had time to look. */
  const settled = () => {
    vi.advanceTimersByTime(50);
    return watcher.registry.message("B").fields[0].name;
  };
  return { watcher, onChange, onError, settled };
}

test("reloads once for each change to an import, in place or by a rename", () => {
  const folder = folderWith({ "a.proto": A, "b.proto": b("one") });
  const { watcher, onChange, settled } = watch(folder);
  folder.write("b.proto", b("two"));
  expect(settled()).toBe("two");
  for (const name of ["six", "ten"]) {
    folder.write("b.proto~", b(name));
    renameSync(folder.path("b.proto~"), folder.path("b.proto"));
    expect(settled()).toBe(name);
  }
  folder.write("b.proto", b("ten"));
  expect(settled()).toBe("ten");
  expect(onChange).toHaveBeenCalledTimes(3);
  expect(onChange.mock.lastCall?.[0]).toBe(watcher.registry);
});

test("follows a swapped chain of links, as in a ConfigMap", () => {
  const folder = folderWith();
  const publish = (version: string) => {
    folder.write(`..${version}/a.proto`, A);
    folder.write(`..${version}/b.proto`, b(version));
    symlinkSync(`..${version}`, folder.path("..data_tmp"));
    renameSync(folder.path("..data_tmp"), folder.path("..data"));
  };
  publish("v1");
  for (const name of ["a.proto", "b.proto"]) symlinkSync(`..data/${name}`, folder.path(name));
  const { settled } = watch(folder);
  publish("v2");
  expect(settled()).toBe("v2");
  publish("v3");
  rmSync(folder.path("..v2"), { recursive: true });
  expect(settled()).toBe("v3");
});

test("a broken edit is reported once, and the last good registry stays", () => {
  const folder = folderWith({ "a.proto": A, "b.proto": b("one") });
  const { onChange, onError, settled } = watch(folder);
  folder.write("b.proto", b("one two"));
  expect(settled()).toBe("one");
  expect(onError).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ file: "b.proto", line: 2 }));
  expect(onChange).not.toHaveBeenCalled();
  folder.write("b.proto", b("two"));
  expect(settled()).toBe("two");
});

test("a missing import is awaited, even in a folder that is not there yet", () => {
  const folder = folderWith({ "a.proto": A, "b.proto": b("one") });
  const { onError, settled } = watch(folder);
  folder.write("a.proto", proto3('import "new/b.proto"; message A { B b = 1; }'));
  expect(settled()).toBe("one");
  expect(onError).toHaveBeenCalledExactlyOnceWith(expect.any(SchemaError));
  folder.write("new/b.proto", b("two"));
  expect(settled()).toBe("two");
});

test("sees a file appear in an earlier include folder, and a folder go and come back", () => {
  const folder = folderWith({ "first/a.proto": A, "second/b.proto": b("one") });
  const { settled } = watch(folder, ["first", "second"]);
  folder.write("first/b.proto", b("two"));
  expect(settled()).toBe("two");
  rmSync(folder.path("first"), { recursive: true });
  expect(settled()).toBe("two");
  folder.write("first/a.proto", A);
  expect(settled()).toBe("one");
});

test("a file that is caught half saved is not loaded", () => {
  const folder = folderWith({ "a.proto": A, "b.proto": b("one") });
  const { onChange, onError, settled } = watch(folder);
  folder.write("b.proto", "");
  vi.advanceTimersByTime(10);
  folder.write("b.proto", b("two"));
  expect(settled()).toBe("two");
  expect([onChange.mock.calls.length, onError.mock.calls.length]).toEqual([1, 0]);
});

test("a first load that fails throws, and leaves nothing running", () => {
  expect(() => watch(folderWith({ "a.proto": A }))).toThrow(SchemaError);
  expect(() => watchProto("a.proto", { interval: 0 })).toThrow(RangeError);
  expect(vi.getTimerCount()).toBe(0);
});

test("it keeps the process alive until it is closed", async () => {
  const folder = folderWith({ "b.proto": b("one") });
  const script = `
    import { writeFileSync } from "node:fs";
    import { watchProto } from "protolink/node";
    const [path, text] = process.argv.slice(1);
    const watcher = watchProto(path, { interval: 10, onChange(registry) {
      console.log(registry.message("B").fields[0].name);
      watcher.close();
    } });
    writeFileSync(path, text);`;
  const args = ["--input-type=module", "-e", script, folder.path("b.proto"), b("two")];
  expect((await run(process.execPath, args, { cwd: root })).stdout).toBe("two\n");
});
