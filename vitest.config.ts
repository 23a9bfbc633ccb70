import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    reporters: ["default", "./test/support/skip-reporter.ts"],
    globalSetup: "test/support/bundle.ts",
    // Only a guard against hangs: speed is measured by `npm run bench`, never by a test.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
