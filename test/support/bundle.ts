import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    bundle: { folder: string; failure?: string };
  }
}

/** Vitest's global setup: one bundled copy of the command for this run, in a folder that no other run shares. */
export default function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), "tapersmith-bundle-"));
  const bundle = () => {
    try {
      execFileSync(process.execPath, [join(project.config.root, "scripts", "bundle.mjs"), folder], { stdio: "pipe" });
      project.provide("bundle", { folder });
    } catch (error) {
      // Only the tests that run the command should fail for it.
      project.provide("bundle", { folder, failure: String(error) });
    }
  };
  bundle();
  project.onTestsRerun(bundle);
  return () => rmSync(folder, { recursive: true, force: true });
}
