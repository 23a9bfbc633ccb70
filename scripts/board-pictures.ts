// Follows docs/kicad.md, and makes its picture. The same board with two more lines, one of them routed badly, is the
// example of docs/check.md. It needs KiCad 9 with its Python module, and Chromium.
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installInProject } from "../src/cli/io/project-folder.js";
import { buildTransition, checkBoard, checkFiles } from "../src/index.js";
import { arc, chip, footprint, pad, track, via, type XY } from "../test/check/boards.js";
import { GUIDE_PROJECT, guideDesign, routeTheGuide } from "../test/check/kicad.js";
import { launchChromium } from "../test/support/browser.js";
import { ROOT, writeTree } from "../test/support/command.js";
import { run } from "../test/support/tools.js";

const scratch = mkdtempSync(join(tmpdir(), "tapersmith-"));
const project = join(scratch, "my-board");
const boardPath = join(project, "my-board.kicad_pcb");
const browser = await launchChromium();
cpSync(GUIDE_PROJECT, project, { recursive: true });
const { build, report } = buildTransition(guideDesign(), {
  file: "feed.yaml",
  readFile: (path) => readFileSync(join(scratch, path)),
});
installInProject(project, [build]);

const guide = checkBoard(routeTheGuide(project, report)).report;
if (guide.verdict !== "good") throw new Error(`The guide's board does not pass: ${JSON.stringify(guide.nets)}`);
const plots = ["F.Cu", "In1.Cu"].map((layer) => {
  const flags = ["--mode-single", "--exclude-drawing-sheet", "--page-size-mode", "2", "-l", layer];
  run("kicad-cli", ["pcb", "export", "svg", ...flags, "-o", `${layer}.svg`, boardPath], { cwd: scratch });
  return `<div style="aspect-ratio: 3; overflow: hidden"><img src="${layer}.svg" style="width: 100%; margin-top: -7%"></div>`;
});
writeTree(scratch, {
  "plots.html": `<!doctype html><body style="margin: 0; display: grid; gap: 8px">${plots.join("")}`,
});
await screenshot("plots.html", "kicad-routed.png", 900);

const end = (reference: string, net: string, at: XY, side = "F"): string =>
  footprint(reference, at, [pad("1", net, [0, 0], [1.1, 1.1], side)]);
const more = [
  ...track("LO", 1.05, [
    [24, 48],
    [35.5, 48],
  ]),
  chip("C1", [36, 48], ["LO", "LO_OUT"], "100p"),
  ...track("LO_OUT", 0.4, [
    [36.5, 48],
    [48, 48],
  ]),
  ...track("LO_OUT", 1.05, [
    [48, 48],
    [54, 48],
  ]),
  arc("LO_OUT", 1.05, [
    [54, 48],
    [56.828427, 49.171573],
    [58, 52],
  ]),
  via("LO_OUT", [58, 52]),
  ...track(
    "LO_OUT",
    1.05,
    [
      [58, 52],
      [76, 52],
    ],
    "B.Cu",
  ),
  end("J3", "LO", [24, 48]),
  end("J4", "LO_OUT", [76, 52], "B"),
  ...track("USB_D+", 0.75, [
    [24, 55.5],
    [50, 55.5],
  ]),
  ...track("USB_D-", 0.75, [
    [24, 56.5],
    [50, 56.5],
  ]),
  ...[24, 50].map((x, i) =>
    footprint(
      `J${5 + i}`,
      [x, 56],
      [pad("1", "USB_D+", [0, -0.5], [1, 0.75]), pad("2", "USB_D-", [0, 0.5], [1, 0.75])],
    ),
  ),
  ...[26, 31, 36, 41, 46].flatMap((x) => [46, 50, 54, 58].map((y) => via("GND", [x, y]))),
];
const board = routeTheGuide(project, report, { more });
const classes = [
  { name: "Default", clearance: 0.2 },
  { name: "RF", clearance: 0.2, track_width: 1.05 },
];
const settings = { classes, meta: { version: 3 }, netclass_patterns: [{ netclass: "RF", pattern: "LO*" }] };
writeTree(join(ROOT, "test", "docs", "files", "radio"), {
  // KiCad gives every item a new random name when it saves, and each word a line.
  "radio.kicad_pcb": board.replace(/\s*\(uuid "[^"]*"\)/g, "").replace(/\n\t\t+|\n\t(?=\))/g, " "),
  "radio.kicad_pro": `${JSON.stringify({ net_settings: settings }, null, 2)}\n`,
});
const check = checkBoard(board, { file: "radio.kicad_pcb", nets: { "LO*": 50, USB_D: 90 } });
writeTree(scratch, Object.fromEntries(checkFiles(check)));
await screenshot("report.html", "check-report.png", 1100, 1750);

await browser.close();
rmSync(scratch, { recursive: true });

/** Without a `height`, the whole page. */
async function screenshot(file: string, name: string, width: number, height?: number): Promise<void> {
  const page = await browser.newPage({ viewport: { width, height: height ?? 10 } });
  await page.goto(pathToFileURL(join(scratch, file)).href);
  await page.screenshot({ path: join(ROOT, "docs", "images", name), fullPage: height === undefined });
}
