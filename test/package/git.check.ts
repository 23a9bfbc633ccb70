import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { freshClone, npm, useInstalled } from "./user.js";

it("the package works when installed from a git URL", () => {
  useInstalled(`git+${pathToFileURL(freshClone())}`);
});

it("npm test in a fresh clone installs what it needs", () => {
  expect(npm(["test", "--", "test/cli/pool.test.ts"], freshClone())).toMatch(/Tests +\d+ passed/);
});
