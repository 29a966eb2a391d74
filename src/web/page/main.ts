// Joins the parts of the page.

import { followKeyboard, followTheme } from "./appearance";
import { Console } from "./console";
import { compileCore, LanguageService, whyUnavailable } from "./core";
import { byId } from "./dom";
import { EditorPane } from "./editor-pane";
import { sortOf } from "./files/names";
import { Help } from "./help";
import { Notice, showStatus } from "./notices";

const module = compileCore(byId("core").textContent ?? "");
const languageService = new LanguageService(module);
languageService.started.catch((reason) => new Notice().show(whyUnavailable(reason)));

const help = new Help({
  enter: (entry, isFirst) => session.add({ ask: "enter", entry, example: isFirst ? "first" : "later" }),
  take(program, opens) {
    if (opens) showStatus(`This came from the help.${editorPane.openShared(program)}`);
    else if (!Object.hasOwn(editorPane.files, program.name)) editorPane.receive(program);
  },
});
const editorPane = new EditorPane(languageService, {
  onOpen: () => help.close(),
  onEdit: () => session.onEdit(),
});
const session = new Console(module, editorPane);

function run(): void {
  const file = editorPane.name;
  const sort = sortOf(file);
  if (sort === "program") session.add({ ask: "load", file });
  if (sort === "derivation") session.add({ ask: "show", view: "verify", file });
}
byId("run").onclick = run;
byId("debug").onclick = () => session.add({ ask: "debug", file: editorPane.name });
for (const button of document.querySelectorAll<HTMLElement>("[data-view]")) {
  button.onclick = () => session.add({ ask: "show", view: button.dataset.view, file: editorPane.name });
}
addEventListener(
  "keydown",
  (event) => {
    if (document.querySelector("dialog")) return;
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
    const hasSomethingToClose = document.querySelector(".cm-tooltip-autocomplete, .cm-panel:focus-within");
    if (event.key === "Escape" && !hasSomethingToClose) session.stop();
  },
  { capture: true },
);

followTheme();
followKeyboard();
