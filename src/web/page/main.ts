// Joins the two halves of the page.

import { Console } from "./console";
import { Adviser, compileCore } from "./core";
import { Desk } from "./desk";
import { byId } from "./dom";

const module = compileCore(byId("core").textContent ?? "");
const desk = new Desk(new Adviser(module));
const session = new Console(module, () => desk.files);
module.catch((error) => session.log.show({ kind: "error", text: `This browser cannot run λ+: ${error}` }));

const run = () => session.add({ ask: "load", file: desk.name });
byId("run").onclick = run;
for (const button of document.querySelectorAll<HTMLElement>("[data-view]")) {
  button.onclick = () => session.add({ ask: "show", view: button.dataset.view, file: desk.name });
}
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
  if (event.key === "Escape" && !event.defaultPrevented) session.stop();
});

byId("theme").onclick = () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
};
