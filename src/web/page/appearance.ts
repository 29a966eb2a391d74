// The theme, and making room on a phone.

import { byId } from "./dom";
import { Setting } from "./files/store";

/** A narrow window that is lower than this has room for one pane. */
const CRAMPED_HEIGHT = 480;

export function followTheme(): void {
  const { style } = document.documentElement;
  const theme = new Setting("theme");
  style.colorScheme = theme.get() ?? "";
  byId("theme").onclick = () => {
    const isDark = style.colorScheme
      ? style.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = isDark ? "light" : "dark";
    theme.set(style.colorScheme);
  };
}

/** Which pane gets the room, where there is too little for both. */
export function preferPane(pane: "editor" | "session"): void {
  document.body.dataset.pane = pane;
}

export function followKeyboard(): void {
  // Safari lays the keyboard over the page, and only this viewport knows what is left.
  const measure = () => {
    const height = visualViewport ? visualViewport.height * visualViewport.scale : innerHeight;
    document.body.style.height = `${height}px`;
    document.body.classList.toggle("cramped", height < CRAMPED_HEIGHT);
  };
  (visualViewport ?? window).addEventListener("resize", measure);
  measure();
  for (const id of ["editor", "help-panel"]) byId(id).addEventListener("focusin", () => preferPane("editor"));
  byId("prompt").addEventListener("focus", () => preferPane("session"));
}
