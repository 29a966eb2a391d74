// Joins the parts of the page.

import { Console } from "./console";
import { Adviser, compileCore, whyUnavailable } from "./core";
import { Desk } from "./desk";
import { byId } from "./dom";
import { sortOf } from "./files/names";
import { Help } from "./help";
import { followKeyboard, followTheme } from "./look";
import { Notice, say } from "./notices";

const module = compileCore(byId("core").textContent ?? "");
const adviser = new Adviser(module);
adviser.started.catch((reason) => new Notice().show(whyUnavailable(reason)));

const help = new Help({
  enter: (entry) => session.add({ ask: "enter", entry }),
  take(program, opens) {
    if (opens) say(`This came from the help.${desk.adopt(program)}`);
    else if (!Object.hasOwn(desk.files, program.name)) desk.receive(program);
  },
});
const desk = new Desk(adviser, () => help.close());
const session = new Console(module, desk);

function run(): void {
  const [file, sort] = [desk.name, sortOf(desk.name)];
  if (sort === "program") session.add({ ask: "load", file });
  if (sort === "derivation") session.add({ ask: "show", view: "verify", file });
}
byId("run").onclick = run;
for (const button of document.querySelectorAll<HTMLElement>("[data-view]")) {
  button.onclick = () => session.add({ ask: "show", view: button.dataset.view, file: desk.name });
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
