import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/**/*.slow.test.ts"],
    reporters: ["default", "./test/support/skip-reporter.ts"],
    globalSetup: "test/support/bundle.ts",
    // Files in one worker share solved designs and compiled code, which shortens the run.
    // So a test must undo its stubs, and must not change a cached build.
    isolate: false,
    // Only a guard against hangs: speed is measured by `npm run bench`, never by a test.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
