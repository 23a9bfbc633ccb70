import { expect, test } from "vitest";
import { kitFile } from "../network/kit.js";
import { openPage } from "../support/browser.js";
import { measureKit } from "./kit.js";

test("the report draws its six plots in a browser, and the ranking chooses the device", async (context) => {
  const { page, complaints } = await openPage(context);
  const { files } = measureKit({ devices: ["device.s2p", "plain.s2p"] }, { "plain.s2p": kitFile("line-11mm.s2p") });
  await page.setContent(files.get("report.html"));
  await page.waitForSelector("[data-plot=loss] canvas");
  expect(await page.locator("[data-plot] canvas").count()).toBe(6);
  expect(await page.locator("select").inputValue()).toBe("plain");
  await page.getByRole("button", { name: "device", exact: true }).click();
  expect(await page.locator("select").inputValue()).toBe("device");
  expect(complaints).toEqual([]);
});
