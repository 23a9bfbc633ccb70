import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { launchChromium } from "../../support/browser.js";
import { type Bench, type Figure, ROOT } from "../bench.js";

const ROUNDS = 3;
const CHANGES_A_ROUND = 5;
/** The first few changes run while the browser is still compiling the solver. */
const WARMING_CHANGES = 10;

/** Seconds from a change to the frame that shows its copper, and to the one that shows its whole result. */
interface Times {
  readonly outline: number;
  readonly whole: number;
}

/** The designer in Chromium, on its first example: from a new impedance in a field to the frame that shows its copper. */
export async function* measure(bench: Bench): AsyncIterable<Figure> {
  // The page and its worker run side by side, as they would on a user's machine.
  bench.useCores(2);
  const folder = join(bench.folder, "package");
  spawnSync(process.execPath, [join(ROOT, "scripts", "designer-page.mjs"), folder], { stdio: "inherit" });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ offline: true, viewport: { width: 1440, height: 900 } });
    await page.goto(pathToFileURL(join(folder, "dist", "designer.html")).href);
    await page.locator('[data-state="current"]').waitFor();
    // No impedance comes twice, so that nothing is answered from memory.
    let ohms = 110;
    const change = (): Promise<Times> => secondsToShow(page, ++ohms);
    const first = await change();
    for (let i = 1; i < WARMING_CHANGES; i++) await change();
    const atlc: number[] = [];
    const changes: Times[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      atlc.push(bench.atlc());
      for (let i = 0; i < CHANGES_A_ROUND; i++) changes.push(await change());
    }
    const [outline, whole] = [median(changes.map((it) => it.outline)), median(changes.map((it) => it.whole))];
    yield { what: "a new outline on the page, after a change", value: 1000 * outline, unit: "ms" };
    yield { what: "its time over atlc's", value: outline / median(atlc), unit: "times", atMost: 0.1 };
    yield { what: "the same, for the first change after opening", value: first.outline / median(atlc), unit: "times" };
    yield { what: "the verdict and the plots too, over atlc's", value: whole / median(atlc), unit: "times" };
  } finally {
    await browser.close();
  }
}

/** A message posted from an animation frame's callback arrives once that frame has been laid out and painted. */
async function secondsToShow(page: Page, ohms: number): Promise<Times> {
  const [outline, whole] = await page.evaluate<number[]>(`(() => {
    const shown = (hasCome) => new Promise((resolve) => {
      const painted = new MessageChannel();
      painted.port1.onmessage = () => resolve((performance.now() - start) / 1000);
      const watcher = new MutationObserver(() => {
        if (!hasCome()) return;
        watcher.disconnect();
        requestAnimationFrame(() => painted.port2.postMessage(0));
      });
      watcher.observe(document.querySelector(".bench"), { subtree: true, childList: true, attributes: true });
    });
    const outline = () => document.querySelector('.layout .copper.signal[data-layer="F.Cu"]').getAttribute("d");
    const before = outline();
    const isNew = () => outline() !== before;
    const times = [shown(isNew), shown(() => isNew() && document.querySelector('[data-state="current"]'))];
    const field = document.getElementById("field-to.impedance");
    const start = performance.now();
    field.value = "${ohms}";
    field.dispatchEvent(new Event("input", { bubbles: true }));
    return Promise.all(times);
  })()`);
  // A user pauses too, and the plots that are drawn late must not be charged to the next change.
  await page.waitForTimeout(700);
  return { outline, whole };
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
