// Puts the script, the styles, the core, the help and the examples into the one page.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { helpTemplates } from "./help";

const PAGE = "../../target/lambdaplus.html";
const MAX_BYTES = 2.5 * 2 ** 20;

function bundle(entry: string, constants: Record<string, unknown> = {}): string {
  const define = Object.fromEntries(
    Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
  );
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    define,
  });
  return outputFiles.map((file) => file.text).join("");
}

const examples = readdirSync("../../programs", { recursive: true, encoding: "utf8" })
  .filter((path) => /\.(lp|lambda|ulc|tlc)$/.test(path) && !path.startsWith("bench"))
  .sort()
  .map((path) => [basename(path), readFileSync(`../../programs/${path}`, "utf8")]);

const parts: Record<string, string> = {
  style: bundle("page/style.css"),
  script: bundle("page/main.ts", {
    EXAMPLES: Object.fromEntries(examples),
    WORKER_SOURCE: bundle("page/worker.ts"),
  }),
  help: helpTemplates(),
  core: gzipSync(readFileSync("../../target/web/bound/lambdaplus_bg.wasm"), { level: 9 }).toString("base64"),
};
const page = readFileSync("page/index.html", "utf8").replace(
  /\/\* (\w+) \*\//g,
  (_, name) => parts[name] ?? "",
);
const bytes = Buffer.byteLength(page);
if (bytes > MAX_BYTES) throw new Error(`The page has ${bytes} bytes, which is over the limit of 2.5 MiB`);
writeFileSync(PAGE, page);
console.log(`Wrote target/lambdaplus.html, ${(bytes / 2 ** 20).toFixed(2)} MiB`);
