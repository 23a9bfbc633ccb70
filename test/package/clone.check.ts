import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { run } from "../support/tools.js";
import { freshClone, npm, useInstalled } from "./user.js";

it("npm start in a fresh clone builds every template and a panel, and the packed clone works elsewhere", () => {
  const clone = freshClone();
  const page = /file:\S+designer\.html/.exec(npm(["start"], clone))?.[0];
  expect(page !== undefined && existsSync(new URL(page)), "npm start says where the designer is").toBe(true);
  const templates = readdirSync(join(clone, "templates")).map((file) => basename(file, ".yaml"));
  const built = readdirSync(join(clone, "out")).filter((name) => existsSync(join(clone, "out", name, "report.html")));
  expect(built).toEqual(expect.arrayContaining(templates));
  expect(built).toHaveLength(templates.length + 1);
  expect(npm(["exec", "--no", "--", "tapersmith", "--version"], clone)).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(run("git", ["status", "--porcelain"], { cwd: clone })).toBe("");

  const [{ filename, files }] = JSON.parse(npm(["pack", "--json"], clone));
  const tops = new Set(files.map(({ path }: { path: string }) => path.split("/")[0]));
  expect([...tops].sort().join(" ")).toBe("LICENSE README.md boards dist docs package.json schema templates");
  useInstalled(join(clone, filename));
});
