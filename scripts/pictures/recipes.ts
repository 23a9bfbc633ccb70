// Each picture of docs/recipes.md is a part of the report that the recipe's own design and command make.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildTransition, checkBoard, checkFiles, transitionFiles } from "../../src/index.js";
import { blocksOf } from "../../test/docs/blocks.js";
import { ROOT, writeTree } from "../../test/support/command.js";
import { RADIO } from "./radio-board.js";
import { IMAGES, type Studio } from "./studio.js";

const WIDTH_PIXELS = 860;
/** A still picture has no use for controls. */
const STILL = `
  main { padding: 0 } section { padding: 10px 12px } 
  .verdict, .layers label:not(:has(:checked)), h2, .zoom, .hint, .pointer, .aside, .chooser, input { display: none }
  .layout svg { height: 300px; max-height: none } .cut svg { height: 100px } .facts { display: none }`;

export async function recipePictures(studio: Studio): Promise<void> {
  const blocks = blocksOf(readFileSync(join(ROOT, "docs", "recipes.md"), "utf8"));
  for (const { title, text } of blocks) {
    if (!title?.endsWith(".yaml") || !/^from:/m.test(text)) continue;
    const report = transitionFiles(buildTransition(text)).get("report.html");
    await photograph(studio, basename(title, ".yaml"), String(report), '[data-section="layout"]');
  }
  const check = checkBoard(readFileSync(join(RADIO, "radio.kicad_pcb")), { file: "radio.kicad_pcb" });
  await photograph(studio, "check", String(checkFiles(check).get("report.html")), '[data-section="the-board"]');
}

async function photograph({ scratch, open }: Studio, name: string, report: string, part: string): Promise<void> {
  writeTree(scratch, { "recipe.html": report.replace("</style>", `${STILL}</style>`) });
  const page = await open("recipe.html", WIDTH_PIXELS, 1000);
  await page.locator(part).screenshot({ path: join(IMAGES, "recipes", `${name}.png`) });
  await page.close();
}
