// Makes the page's help from the docs and from the text of `:help`.
//
// In the docs, what stands between `<!-- terminal -->` and `<!-- /terminal -->` is left out, and
// `<!-- page: WORDS -->` is put in. A `console` block is an example, and so is a block that starts
// with a file's name.

import { readFileSync } from "node:fs";
import { Marked } from "marked";
import type { Program } from "./page/files/link";
import type { Example } from "./page/help";

const PROMPT = /^(λ\+|k|untyped|typed)> /;
const CHAPTERS = {
  tutorial: "Tutorial",
  "finding-a-bug": "Bugs",
  closures: "Closures",
  homework: "Homework",
  commands: "Reference",
  browser: "This page",
};

const read = (path: string) => readFileSync(`../../${path}`, "utf8");
const escaped = (text: string) => text.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
const words = (text: string) => new Set(text.match(/[\w.']+/g));

/** The inputs of a transcript. The indented lines of a definition go on with it. */
function entriesOf(transcript: string): string[] {
  const inputs = transcript.split(/^(?=(?:λ\+|k|untyped|typed)> )/m).filter((step) => PROMPT.test(step));
  return inputs.map((step) => {
    const input = step.replace(PROMPT, "");
    return (/^(let|fun) .*(\n {4}.*)*/.exec(input) ?? /.*/.exec(input))?.[0] ?? "";
  });
}

/** The examples of one chapter, in order. Each can be run by itself. */
class Examples {
  private readonly definitions: { name: string; entry: string }[] = [];
  private readonly files: Program[] = [];

  block(text: string, isTranscript: boolean): string {
    const name = /^\/\/ (\S+\.\w+)\n/.exec(text)?.[1];
    const example = name ? this.file({ name, text: `${text}\n` }) : isTranscript && this.transcript(text);
    const label = name ? "Open in the editor" : "Try it";
    const button = example
      ? `<button data-example="${escaped(JSON.stringify(example))}">${label}</button>`
      : "";
    return `<div class="example">${button}<pre tabindex="-1">${escaped(text)}</pre></div>`;
  }

  private file(program: Program): Example {
    this.files.push(program);
    for (const [, name = ""] of program.text.matchAll(/^(?:let|fun rec|fun) (\w+)/gm)) {
      if (!program.name.endsWith(".txt")) this.definitions.push({ name, entry: `:load ${program.name}` });
    }
    return { needs: [], files: [program], entries: [] };
  }

  private transcript(text: string): Example {
    const entries = entriesOf(text);
    if (entries.length === 0) throw new Error(`The page has no shell for this example:\n${text}`);
    const [used, needs] = [words(entries.join(" ")), [] as string[]];
    for (const { name, entry } of this.definitions.toReversed()) {
      if (!used.has(name) || entries.includes(entry) || needs.includes(entry)) continue;
      needs.unshift(entry);
      for (const word of words(entry)) used.add(word);
    }
    for (const entry of entries) {
      const name = /^(?:let|fun rec|fun) (\w+)/.exec(entry)?.[1];
      if (name && !/\bin\b/.test(entry)) this.definitions.push({ name, entry });
    }
    const language = PROMPT.exec(text)?.[1];
    const before = language === "λ+" ? [] : [`:lang ${language}`];
    const files = this.files.filter((file) => used.has(file.name));
    return { needs, files, entries: [...before, ...entries] };
  }
}

function fromDocs(name: string): string {
  const examples = new Examples();
  const markdown = read(`docs/students/${name}.md`)
    .replace(/<!-- terminal -->.*?<!-- \/terminal -->/gs, "")
    .replace(/<!-- page: (.*?) -->/gs, "$1");
  const marked = new Marked({
    renderer: {
      code: ({ text, lang }) => examples.block(text, lang === "console"),
      image: () => "",
      link({ href, tokens }) {
        const [chapter, text] = [href.replace(/\.md.*/, ""), this.parser.parseInline(tokens)];
        return chapter in CHAPTERS ? `<button class="link" data-chapter="${chapter}">${text}</button>` : text;
      },
    },
  });
  return marked.parse(markdown, { async: false });
}

function fromHelpCommand(): string {
  const pagesOf = (path: string) =>
    read(path)
      .split(/^== /m)
      .slice(1)
      .map((page): [string, string] => [
        page.slice(0, page.indexOf("\n")),
        page.slice(page.indexOf("\n") + 1),
      ]);
  const pages = new Map([...pagesOf("src/session/help.txt"), ...pagesOf("src/web/help.txt")]);
  const table = read("src/program/commands/table.rs");
  const sections = [...pages].map(([topic, page]) => {
    const paragraphs = page.trimEnd().split("\n\n");
    const parts = paragraphs.map((paragraph) => {
      const plain = paragraph.replace(/^ {2}/gm, "");
      if (paragraph.startsWith("  ")) return new Examples().block(plain, PROMPT.test(plain));
      return `<p>${escaped(paragraph).replace(/`(.*?)`/gs, "<code>$1</code>")}</p>`;
    });
    const isCommand = table.includes(`, "${topic}", "`);
    return { isCommand, html: `<h2>${isCommand ? ":" : ""}${topic}</h2>${parts.join("")}` };
  });
  const html = (isCommand: boolean) =>
    sections.flatMap((one) => (one.isCommand === isCommand ? one.html : [])).join("");
  return `<h1>The languages</h1>${html(false)}<h1>The commands</h1>${html(true)}`;
}

/** A template for the list of chapters, and one for each. */
export function helpTemplates(): string {
  const all = Object.entries(CHAPTERS);
  const tabs = all.map(([name, title]) => `<button data-chapter="${name}">${title}</button>`).join("");
  const chapters = all.map(([name]) => {
    const html = name === "commands" ? fromHelpCommand() : fromDocs(name);
    return `<template id="chapter-${name}"><article tabindex="0">${html}</article></template>`;
  });
  const closer = `<button id="close-help" class="tools" aria-label="Back to the editor">✕</button>`;
  return `<template id="chapters"><nav class="bar">${tabs}${closer}</nav></template>${chapters.join("")}`;
}
