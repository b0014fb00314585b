// Connects the controls to the worker, and its results to the views.
import { toBase64, toHex } from "../byte-text.js";
import { Analyser } from "./analyser.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { SAMPLE_JSON, SAMPLE_PROTO } from "./sample.js";
import { WireView } from "./wire-view.js";

const TYPING_PAUSE_MS = 120;
const COPIED_MS = 1200;

const main = document.querySelector("main");
const analyser = new Analyser();
const wireView = new WireView(turnTo);

/** By the names that a problem's `source` has. */
const editors = {
  proto: new Editor(byId("proto"), updateSoon),
  json: new Editor(byId("json"), updateSoon),
  byteText: new Editor(byId("byte-text"), () => {
    hasOwnBytes = true;
    updateSoon();
  }),
  decoded: new Editor(byId("decoded")),
};

let shown = {};
/** Until a person enters bytes, decoding starts from the ones that were just encoded. */
let hasOwnBytes = false;
let typingTimer;

function updateSoon() {
  main.ariaBusy = "true";
  clearTimeout(typingTimer);
  typingTimer = setTimeout(update, TYPING_PAUSE_MS);
}

function update() {
  main.ariaBusy = "true";
  clearTimeout(typingTimer);
  typingTimer = undefined;
  const input = byId("decode").checked
    ? { byteText: editors.byteText.text, encoding: byId("encoding").value || undefined }
    : { json: editors.json.text };
  analyser.run({ proto: editors.proto.text, typeName: byId("type").value, ...input }, show);
}

function turnTo(offset) {
  // What is shown is about to be replaced.
  if (main.ariaBusy === "true") return;
  const request = { proto: editors.proto.text, typeName: shown.typeName, bytes: shown.bytes, offset };
  analyser.run(request, (page) => wireView.show({ ...shown, ...page }));
}

function show(result) {
  shown = result;
  const { typeNames, typeName, encoding, bytes, json, problem } = result;
  if (typeNames?.length > 0) showTypes(typeNames, typeName);
  byId("detected").text = encoding && byId("encoding").value === "" ? `Detect (${encoding})` : "Detect";
  editors.decoded.text = json ?? "";
  for (const [source, editor] of Object.entries(editors)) {
    editor.showProblem(problem?.source === source ? problem : undefined);
  }
  wireView.show(result);
  byId("copy-hex").disabled = byId("copy-base64").disabled = bytes === undefined;
  byId("copy-json").disabled = json === undefined;
  main.ariaBusy = String(typingTimer !== undefined);
}

function showTypes(names, chosen) {
  const select = byId("type");
  if (names.join() !== Array.from(select.options, ({ value }) => value).join()) {
    select.replaceChildren();
    for (const name of names) select.add(new Option(name));
  }
  select.value = chosen;
}

function changeMode() {
  const decoding = byId("decode").checked;
  byId("json-panel").hidden = decoding;
  byId("byte-text-panel").hidden = byId("decoded-panel").hidden = !decoding;
  if (decoding && !hasOwnBytes && shown.bytes !== undefined) {
    editors.byteText.text = byId("encoding").value === "base64" ? toBase64(shown.bytes) : toHex(shown.bytes);
  }
  update();
}

function copyOnClick(button, textOf) {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    button.textContent = await navigator.clipboard.writeText(textOf()).then(
      () => "Copied",
      () => "Not allowed",
    );
    setTimeout(() => button.replaceChildren(label), COPIED_MS);
  });
}

for (const id of ["encode", "decode"]) byId(id).addEventListener("change", changeMode);
for (const id of ["type", "encoding"]) byId(id).addEventListener("change", update);
copyOnClick(byId("copy-hex"), () => toHex(shown.bytes));
copyOnClick(byId("copy-base64"), () => toBase64(shown.bytes));
copyOnClick(byId("copy-json"), () => shown.json);

editors.proto.text = SAMPLE_PROTO;
editors.json.text = SAMPLE_JSON;
update();
