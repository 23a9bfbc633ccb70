import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { unzipSync } from "fflate";
import { expect } from "vitest";
import { tsc } from "../docs/library.js";
import { ROOT, readTree, scratchFolder, writeTree } from "../support/command.js";
import { run } from "../support/tools.js";

/** All of npm's variables but those that say how to reach the registry, and vitest's. */
const HANDED_DOWN = /^(npm_(?!config_(registry|.*proxy|cafile|cache)$)|vitest|INIT_CWD$|FORCE_COLOR$)/i;

const SMALL_PANEL = `
substrate: { material: RO4003C, height: 20mil }
band: 6GHz:12GHz
connector: southwest-1092
calibration: none
coupons:
  - { from: "msl:50", to: "cpw:70" }
`;

const USER_SCRIPT = `
import { buildTransition, type DesignInput, transitionFiles } from "tapersmith";

const design: DesignInput = { substrate: { er: 3.55, height: "20mil" }, from: "msl:50", to: "msl:75", band: "6GHz:9GHz" };
const transition = buildTransition(design);
const impedance: number = transition.report.ports[1].impedance;
// @ts-expect-error The types are real, not any.
const wrong: string = transition.report.length;
console.log(Math.round(impedance), transitionFiles(transition).has("report.html"));
`;

/** Installs the package in a new folder, and runs its command and its library there. */
export function useInstalled(source: string): void {
  const cwd = scratchFolder({ "package.json": '{ "type": "module" }', "panel.yaml": SMALL_PANEL });
  npm(["install", source], cwd);
  for (const line of ["init msl-cps balun.yaml", "build balun.yaml", "coupon panel.yaml --jobs 2"]) {
    npm(["exec", "--no", "--", "tapersmith", ...line.split(" ")], cwd);
  }
  expect(Object.keys(readTree(join(cwd, "out")))).toEqual(
    expect.arrayContaining(["balun/balun.pretty/balun.kicad_mod", "balun/balun-gerber.zip", "panel/panel.kicad_pcb"]),
  );
  writeTree(cwd, { "use.ts": USER_SCRIPT });
  tsc(["--strict", "--module", "nodenext", "--target", "es2022", "use.ts"], cwd);
  expect(run(process.execPath, ["use.js"], { cwd })).toBe("75 true\n");
  useDesignerAndPlugin(cwd);
}

/** The help says where both files are. The plugin's own copy of the command must run with no node_modules near it. */
function useDesignerAndPlugin(cwd: string): void {
  const help = npm(["exec", "--no", "--", "tapersmith", "ui", "--help"], cwd);
  const [page, zip] = [/disk: +(.*)/, /for KiCad: +(.*)/].map((label) => readFileSync(label.exec(help)?.[1] ?? ""));
  expect(page.includes("<title>tapersmith designer</title>")).toBe(true);
  const plugin = unzipSync(zip);
  expect(page.equals(plugin["plugins/tapersmith/dist/designer.html"])).toBe(true);
  const commands = [
    join(cwd, "node_modules", "tapersmith", "dist", "cli", "main.js"),
    join(scratchFolder(plugin), "plugins", "tapersmith", "dist", "cli", "main.js"),
  ];
  for (const command of commands) {
    const said = run(process.execPath, [command, "ui", "--no-open", "--until-input-ends"], { cwd, input: "" });
    expect(said).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
  }
}

/** A repository of its own with the working tree's files, committed or not, and nothing that git ignores. */
export function freshClone(): string {
  const clone = scratchFolder();
  const paths = run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT }).split("\0");
  for (const path of paths)
    if (path !== "" && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(clone, path));
  const git = (...args: string[]) => run("git", ["-c", "user.name=test", "-c", "user.email=", ...args], { cwd: clone });
  git("init", "--quiet");
  git("add", "--all");
  git("commit", "--quiet", "--message", "Copy the working tree");
  return clone;
}

/** As a user would run it: without the settings and the PATH that the npm above this test has handed down. */
export function npm(args: string[], cwd: string): string {
  const inherited = Object.entries(process.env).filter(([name]) => !HANDED_DOWN.test(name));
  const PATH = process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter);
  const env = { ...Object.fromEntries(inherited), PATH, NO_COLOR: "1", npm_config_prefer_offline: "true" };
  const { status, stdout, stderr } = spawnSync(process.execPath, [process.env.npm_execpath ?? "", ...args], {
    cwd,
    env,
    encoding: "utf8",
  });
  expect(status, `npm ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}
