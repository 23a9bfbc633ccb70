// Makes the manual's pictures in docs/images/, but for the gallery's. It needs KiCad 9 with its Python module, and Chromium.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadDesign } from "../src/cli/commands/load-design.js";
import { buildFiles } from "../src/export/part-files.js";
import { buildCoupons } from "../src/index.js";
import { buildDesign } from "../src/part/part.js";
import { placeParts } from "../test/kicad/board.js";
import { onFourLayers } from "../test/kicad/designs.js";
import { launchChromium } from "../test/support/browser.js";
import { ROOT, writeTree } from "../test/support/command.js";
import { run } from "../test/support/tools.js";

const IMAGES = join(ROOT, "docs", "images");
const scratch = mkdtempSync(join(tmpdir(), "tapersmith-"));
const browser = await launchChromium();

const balun = filesOf("msl-cps", false);
writeFileSync(join(IMAGES, "msl-cps.svg"), balun.get("msl-cps.svg") ?? "");
writeFileSync(join(IMAGES, "balun-pair.svg"), filesOf("msl-cps-paper", true).get("msl-cps-paper.svg") ?? "");
writeTree(scratch, Object.fromEntries(balun));
await screenshot("report.html", "report.png", 1100, 1790);

const panel = buildCoupons(readFileSync(join(ROOT, "boards", "balun-sweep.yaml"))).files.get("balun-sweep.svg");
await picture("panel.png", [String(panel)], 1600);

run("kicad-cli", ["sym", "export", "svg", "-o", "symbol", "msl-cps.kicad_sym"], { cwd: scratch });
const [symbol] = readdirSync(join(scratch, "symbol"));
await picture("kicad-symbol.png", [readFileSync(join(scratch, "symbol", symbol), "utf8")], 360);

const { path } = placeParts(scratch, [
  { build: buildDesign(onFourLayers("msl:50", "cpw:70")), routed: true, poured: true },
]);
const plots = ["F.Cu", "In1.Cu"].map((layer) => {
  const flags = ["--mode-single", "--exclude-drawing-sheet", "--page-size-mode", "2", "-l", layer];
  run("kicad-cli", ["pcb", "export", "svg", ...flags, "-o", "plot.svg", path], { cwd: scratch });
  return readFileSync(join(scratch, "plot.svg"), "utf8");
});
await picture("kicad-routed.png", plots, 1100);

await browser.close();
rmSync(scratch, { recursive: true });

function filesOf(template: string, backToBack: boolean): Map<string, string | Uint8Array> {
  return buildFiles(buildDesign({ ...loadDesign(join(ROOT, "templates", `${template}.yaml`), {}).design, backToBack }));
}

/** SVG drawings side by side, as one PNG. */
async function picture(name: string, drawings: readonly string[], width: number): Promise<void> {
  const images = drawings.map((svg, i) => {
    writeTree(scratch, { [`${i}.svg`]: svg });
    return `<img src="${i}.svg" style="width: ${100 / drawings.length}%">`;
  });
  writeTree(scratch, { "page.html": `<!doctype html><body style="margin: 0; display: flex">${images.join("")}` });
  await screenshot("page.html", name, width);
}

/** Without a `height`, the whole page. */
async function screenshot(file: string, name: string, width: number, height?: number): Promise<void> {
  const page = await browser.newPage({ viewport: { width, height: height ?? 10 } });
  await page.goto(pathToFileURL(join(scratch, file)).href);
  await page.screenshot({ path: join(IMAGES, name), fullPage: height === undefined });
}
