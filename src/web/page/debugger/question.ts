// A question of `:why`, with a button for each answer.

import { button, element, painted } from "../dom";
import type { Question } from "../protocol";

export function drawQuestion(question: Question, figure: HTMLElement, answer: (word: string) => void): void {
  const choices = element("div", "choices");
  const choice = (label: string, word?: string) =>
    button(label, () => {
      choices.replaceChildren(element("span", "bold", label));
      if (word) answer(word);
    });
  choices.append(
    choice("Yes", "y"),
    choice("No", "n"),
    choice("Unsure", "?"),
    choice(`Trust ${question.function}`, "t"),
    choice("Back", "b"),
    choice("Quit"),
  );
  for (const remark of question.remarks) figure.append(element("p", "faint", remark));
  figure.append(
    element("pre", "", painted(question.text)),
    element("figcaption", "", "Is that right?", choices),
  );
  choices.querySelector("button")?.focus({ preventScroll: true });
}
