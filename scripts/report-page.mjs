// Bundles the report's script and style, uPlot included, into two strings that the library can embed anywhere it runs.
// The result is committed, so that the sources need no build step. With `--check` it fails if that copy is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT } from "./project.mjs";

const FOLDER = "src/export/report";
const target = join(ROOT, FOLDER, "page-bundle.generated.ts");

function bundled(file) {
  const options = { bundle: true, minify: true, write: false, format: "iife", target: "es2020" };
  return buildSync({ absWorkingDir: ROOT, entryPoints: [`${FOLDER}/page/${file}`], ...options }).outputFiles[0].text;
}

const licence = readFileSync(join(ROOT, "node_modules", "uplot", "LICENSE"), "utf8").replaceAll("\r", "");
const text = `// Made from ./page by \`npm run report-page\`. Do not edit.
export const PAGE_SCRIPT: string = ${JSON.stringify(`/* Includes uPlot.\n${licence}\n*/\n${bundled("main.ts")}`)};
export const PAGE_STYLE: string = ${JSON.stringify(bundled("style.css"))};
`;

if (!process.argv.includes("--check")) writeFileSync(target, text);
else if (readFileSync(target, "utf8") !== text) {
  console.error(`${target} is out of date: run \`npm run report-page\``);
  process.exit(1);
}
