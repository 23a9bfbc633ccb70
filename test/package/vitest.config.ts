import { defineConfig } from "vitest/config";

// These checks install from the npm registry, so they are kept out of `npm test`, which works offline.
// Their hooks delete whole installations, which can take a minute on a slow disk.
export default defineConfig({
  test: { include: ["test/package/*.check.ts"], maxWorkers: 2, testTimeout: 600_000, hookTimeout: 120_000 },
});
