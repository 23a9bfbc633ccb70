// Each picture of docs/recipes.md is a part of the report that the recipe's own design and command make.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "yaml";
import { buildCoupons, buildTransition, checkBoard, checkFiles, measure, transitionFiles } from "../../src/index.js";
import { blocksOf } from "../../test/docs/blocks.js";
import { measuredFiles, measurementIn, panelOf, piecesOf, sweep } from "../../test/measure/made-up.js";
import { ROOT, writeTree } from "../../test/support/command.js";
import { RADIO } from "./radio-board.js";
import { IMAGES, type Studio } from "./studio.js";

/** How the panel is supposed to come back from the fab. The recipe quotes this. */
const AS_MADE = { substrate: { er: 3.7 }, etch: -0.015 };

const WIDTH_PIXELS = 860;
/** A still picture has no use for controls. */
const STILL = `
  main { padding: 0 } section { padding: 10px 12px } 
  .verdict, .layers label:not(:has(:checked)), h2, .zoom, .hint, .pointer, .aside, .chooser, input { display: none }
  .layout svg { height: 300px; max-height: none } .cut svg { height: 100px } .facts { display: none }`;

export async function recipePictures(studio: Studio): Promise<void> {
  const blocks = blocksOf(readFileSync(join(ROOT, "docs", "recipes.md"), "utf8"));
  for (const { title, text } of blocks) {
    if (/^coupons:/m.test(text)) await panelPictures(studio, { name: "trial", ...parse(text) });
    if (!title?.endsWith(".yaml") || !/^from:/m.test(text)) continue;
    const report = transitionFiles(buildTransition(text)).get("report.html");
    await photograph(studio, basename(title, ".yaml"), String(report), '[data-section="layout"]');
  }
  const check = checkBoard(readFileSync(join(RADIO, "radio.kicad_pcb")), { file: "radio.kicad_pcb" });
  await photograph(studio, "check", String(checkFiles(check).get("report.html")), '[data-section="the-board"]');
}

async function panelPictures(studio: Studio, coupons: Parameters<typeof buildCoupons>[0] & object): Promise<void> {
  const report = Buffer.from(buildCoupons(coupons).files.get("report.html") ?? "").toString();
  await photograph(studio, "panel", report, ".viewer.layout");
  const panel = panelOf(coupons);
  const files = { ...panel, ...measuredFiles(piecesOf(panel, AS_MADE, sweep(2e8, 20e9, 200))) };
  const measured = measure(measurementIn(panel), { readFile: (path) => files[path] });
  const plots = '[data-section="measured-response"] .columns >> nth=0';
  await photograph(studio, "measure", String(measured.files.get("report.html")), plots);
}

async function photograph({ scratch, open }: Studio, name: string, report: string, part: string): Promise<void> {
  writeTree(scratch, { "recipe.html": report.replace("</style>", `${STILL}</style>`) });
  const page = await open("recipe.html", WIDTH_PIXELS, 1000);
  await page.locator(part).screenshot({ path: join(IMAGES, "recipes", `${name}.png`) });
  await page.close();
}
