import { defineConfig } from "vitest/config";

// These checks install from the npm registry, so they are kept out of `npm test`, which works offline.
export default defineConfig({
  test: { include: ["test/package/*.check.ts"], maxWorkers: 2, testTimeout: 600_000 },
});
