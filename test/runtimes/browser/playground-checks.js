// The playground, used as a person uses it. Its sample schema is shop.Order.
import assert from "node:assert/strict";

const settled = (page) => page.waitForSelector("main[aria-busy=false]");
const texts = (page, selector) => page.locator(selector).allTextContents();
const problem = (page, panel) => page.locator(`#${panel}-panel .problem`).textContent();
const faultOffset = async (page) => Number(await page.locator(".fault").getAttribute("data-offset"));

async function enter(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await settled(page);
}

const enterSchema = (page, text) => enter(page, "Schema (.proto)", text);
const enterJson = (page, text) => enter(page, "Message (JSON)", text);

async function enterBytes(page, text) {
  await page.getByLabel("Decode bytes").check();
  await enter(page, "Bytes (hex or base64)", text);
}

export const playgroundChecks = {
  async "a typed schema and message give bytes that are linked to their fields"(page) {
    await enterSchema(page, `syntax = "proto3"; message A { int32 n = 1; } message B { A a = 3; string s = 4; }`);
    await page.getByLabel("Message type").selectOption("B");
    await enterJson(page, `{ "a": { "n": 150 }, "s": "é" }`);
    assert.equal((await texts(page, ".byte")).join(" "), "1a 03 08 96 01 22 02 c3 a9");
    assert.deepEqual(await texts(page, ".byte .tag"), ["1a", "08", "22"]);
    assert.deepEqual(await texts(page, ".byte .length"), ["03", "02"]);

    await page.locator("[data-offset='3']").click();
    assert.deepEqual(await texts(page, "[aria-selected=true] > span"), ["1 n", "int32", "150", "2–4"]);
    await page.getByRole("listbox", { name: "Fields" }).press("ArrowDown");
    assert.deepEqual(await texts(page, ".byte.selected"), ["22", "02", "c3", "a9"]);
  },

  async "errors in JSON and in a schema show their line and column"(page) {
    await enterJson(page, `{\n  "id": true\n}`);
    assert.match(await problem(page, "json"), /^Line 2, column 9 shop\.Order\.id/);
    await enterSchema(page, `syntax = "proto3";\nmessage A { int32 n = 1 }`);
    assert.match(await problem(page, "proto"), /^Line 2, column 25 expected ";"/);
  },

  async "pasted bytes give the message, or are marked where they break"(page) {
    await enterBytes(page, "CJYB");
    assert.deepEqual(JSON.parse(await page.getByLabel("Decoded message").inputValue()), { id: "150" });
    assert.equal(await page.locator(".fault").count(), 0);

    await enterBytes(page, "08 01 1a 03 0a 0c 41");
    assert.equal(await faultOffset(page), 6);
    assert.match(await problem(page, "bytes"), /^Byte 6 shop\.Order\.items\[0\]\.name.*need 12 bytes, 1 left/);
    await enterBytes(page, "08 01 10");
    assert.equal(await faultOffset(page), 3);
  },

  async "typed markup stays text"(page) {
    const markup = "<img src=x onerror=alert(1)><b>bold</b>";
    const shownIn = async (selector) => {
      assert.ok((await texts(page, selector)).join().includes(markup), `${selector} shows the markup`);
      assert.equal(await page.locator("main img, main b").count(), 0);
    };
    await enterJson(page, JSON.stringify({ items: [{ name: markup }] }));
    await page.getByRole("option", { name: "bold" }).click();
    await shownIn("#fields");
    await enterJson(page, JSON.stringify({ [markup]: 1 }));
    await shownIn("#json-panel .problem");
    await enterSchema(page, markup);
    await shownIn("#proto-panel .problem");
  },

  async "a large paste is shown a page at a time, first where it breaks"(page) {
    const items = 100_000;
    await enterBytes(page, "");
    await page.evaluate((text) => navigator.clipboard.writeText(text), `${"1a 03 0a 01 41 ".repeat(items)}08 01 0f`);
    await page.getByLabel("Bytes (hex or base64)").press("ControlOrMeta+V");
    await page.waitForSelector(".fault");
    assert.equal(await faultOffset(page), 5 * items + 2);
    assert.ok((await texts(page, "#fields .name")).includes(`3 items[${items - 1}]`));
    assert.ok((await page.locator("main *").count()) < 5000);
    assert.ok((await page.getByLabel("Bytes (hex or base64)").inputValue()).length < 5000);

    await page.getByRole("button", { name: "Previous" }).click();
    await page.waitForSelector(".fault", { state: "detached" });
    await page.getByRole("button", { name: `Byte ${5 * items + 2}` }).click();
    assert.equal(await faultOffset(page), 5 * items + 2);
  },
};
