import { join } from "node:path";
import { ROOT } from "../../test/support/command.js";
import { run } from "../../test/support/tools.js";
import { RADIO } from "./radio-board.js";
import { IMAGES, type Studio } from "./studio.js";

/** The designer as it opens, and its check of the example board. */
export async function designerPictures({ scratch, open }: Studio): Promise<void> {
  run(process.execPath, [join(ROOT, "scripts", "designer-page.mjs"), scratch]);
  const page = await open(join("dist", "designer.html"), 1440, 900);
  const photograph = async (name: string): Promise<void> => {
    await page.locator('[data-state="current"] canvas').first().waitFor();
    await page.screenshot({ path: join(IMAGES, name) });
  };
  await photograph("designer.png");

  await page.getByRole("button", { name: "Check board" }).click();
  const choosing = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open a board…" }).click();
  await (await choosing).setFiles(join(RADIO, "radio.kicad_pcb"));
  await photograph("designer-check.png");
}
