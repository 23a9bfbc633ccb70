import type { Reporter, TestModule } from "vitest/node";

/** Says why tests were skipped, which vitest's own summary leaves out. */
export default class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const counts = new Map<string, number>();
    for (const test of modules.flatMap((module) => [...module.children.allTests("skipped")])) {
      const result = test.result();
      if (result.state === "skipped" && result.note) counts.set(result.note, (counts.get(result.note) ?? 0) + 1);
    }
    for (const [reason, count] of [...counts].sort()) console.log(`Skipped ${count}: ${reason}`);
  }
}
