import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { checkBoard, checkFiles } from "../../src/index.js";
import { openPage } from "../support/browser.js";
import { scratchFolder } from "../support/command.js";
import { boardOf, FIFTY, FOUR, plane, STRAIGHT, track } from "./boards.js";

const AWKWARD = "</script><img src=x> & µ";

test("the report opens at its first finding, follows the pointer, and keeps a net's name as text", async (context) => {
  const narrow = STRAIGHT.map(([x]) => [x, 5] as const);
  const board = boardOf(FOUR, track("RF", FIFTY, STRAIGHT), track(AWKWARD, 0.15, narrow), plane("In1.Cu"));
  const files = checkFiles(checkBoard(board, { nets: { "*": 50 } }));
  const { page, complaints } = await openPage(context);
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(join(scratchFolder(Object.fromEntries(files)), "report.html")).href);
  const shown = async () => [await page.locator("select").inputValue(), await page.locator(".facts").textContent()];
  expect(await shown()).toEqual([AWKWARD, expect.stringMatching(/Width\s*0.15 mm/)]);
  expect(await page.locator("img").count()).toBe(0);

  await page.locator('.routed path[stroke="#00896b"]').scrollIntoViewIfNeeded();
  const {
    x = 0,
    y = 0,
    width = 0,
    height = 0,
  } = (await page.locator('.routed path[stroke="#00896b"]').boundingBox()) ?? {};
  await page.mouse.move(x + width / 2, y + height / 2);
  expect(await shown()).toEqual(["RF", expect.stringMatching(/Impedance\s*(49|50)\.\d Ω.*Width\s*0.38 mm/)]);
  expect(complaints).toEqual([]);
});
