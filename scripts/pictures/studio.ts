import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { launchChromium } from "../../test/support/browser.js";
import { ROOT } from "../../test/support/command.js";

export const IMAGES = join(ROOT, "docs", "images");

/** A browser and a scratch folder, shared by all the pictures of one run. */
export interface Studio {
  readonly scratch: string;
  /** A file of the scratch folder, in a window of this size. */
  open(file: string, width: number, height: number): Promise<Page>;
  close(): Promise<void>;
}

export async function openStudio(): Promise<Studio> {
  const scratch = mkdtempSync(join(tmpdir(), "tapersmith-"));
  const browser = await launchChromium();
  mkdirSync(join(IMAGES, "recipes"), { recursive: true });
  return {
    scratch,
    async open(file, width, height) {
      const page = await browser.newPage({ viewport: { width, height }, offline: true });
      page.setDefaultTimeout(120_000);
      await page.goto(pathToFileURL(join(scratch, file)).href);
      return page;
    },
    async close() {
      await browser.close();
      rmSync(scratch, { recursive: true });
    },
  };
}
