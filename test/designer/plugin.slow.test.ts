import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Ajv } from "ajv";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { ROOT, readTree, scratchFolder } from "../support/command.js";
import { addPageToBundle, bundleFolder } from "../support/designer.js";
import { needProgram, needPythonModule, run } from "../support/tools.js";
import { folderWithProject, ON_THE_BOARD } from "./projects.js";

const SCHEMA = "/usr/share/kicad/schemas/pcm.v1.schema.json";

function pluginFiles(): Record<string, Uint8Array> {
  addPageToBundle();
  run(process.execPath, [join(ROOT, "scripts", "plugin.mjs"), bundleFolder()]);
  return unzipSync(readFileSync(join(bundleFolder(), "dist", "tapersmith-kicad.zip")));
}

/** A home folder in which KiCad has been started before, with the plugin where the manager unpacks it. */
function homeWith(files: Record<string, Uint8Array>): string {
  const { identifier } = JSON.parse(strFromU8(files["metadata.json"]));
  const installed = Object.entries(files)
    .filter(([path]) => path.startsWith("plugins/"))
    .map(([path, bytes]) => [path.replace("plugins", `data/kicad/9.0/3rdparty/plugins/${identifier}`), bytes]);
  // Each of these would otherwise open a dialog at the start.
  const asked = { data_collection_prompt: true, update_check_prompt: true };
  return scratchFolder({
    ...Object.fromEntries(installed),
    "data/kicad/9.0/scripting/plugins/press_buttons.py": readFileSync(new URL("press_buttons.py", import.meta.url)),
    "config/kicad/9.0/kicad_common.json": JSON.stringify({ meta: { version: 4 }, do_not_show_again: asked }),
    "config/kicad/9.0/pcbnew.json": JSON.stringify({ meta: { version: 5 }, graphics: { canvas_type: 2 } }),
    "config/kicad/9.0/fp-lib-table": "(fp_lib_table (version 7))",
  });
}

test("the plugin's zip passes KiCad's schema, and has only what the manager unpacks", (context) => {
  needProgram(context, "kicad-cli");
  const files = pluginFiles();
  const metadata = JSON.parse(strFromU8(files["metadata.json"]));
  const ajv = new Ajv({ strict: false, unicodeRegExp: false, validateFormats: false });
  const isValid = ajv.compile(JSON.parse(readFileSync(SCHEMA, "utf8")));
  expect([isValid(metadata), isValid.errors]).toEqual([true, null]);
  expect(isValid({ ...metadata, type: "other kind" })).toBe(false);
  expect(metadata.versions).toMatchObject([
    { version: JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version },
  ]);
  expect(Object.keys(files).filter((path) => !path.startsWith("plugins/"))).toEqual([
    "metadata.json",
    "resources/icon.png",
  ]);
});

test("in KiCad's board editor both actions open the designer on the board, with Node or without", async (context) => {
  needPythonModule(context, "pcbnew");
  needProgram(context, "xvfb-run");
  const home = homeWith(pluginFiles());
  const project = join(folderWithProject(), "my-board");
  const folders = { HOME: home, XDG_CONFIG_HOME: join(home, "config"), XDG_DATA_HOME: join(home, "data") };
  const editor = spawn("xvfb-run", ["--auto-servernum", "pcbnew", join(project, "my-board.kicad_pcb")], {
    env: { PATH: process.env.PATH, NO_AT_BRIDGE: "1", ...folders },
    detached: true,
  });
  const ended = once(editor, "exit");
  context.onTestFinished(() => void (editor.exitCode === null && process.kill(-Number(editor.pid))));
  const presses = [];
  for await (const line of createInterface(editor.stdout)) {
    if (line.startsWith('{"entry"') && presses.push(JSON.parse(line)) === 3) break;
  }
  const [design, check, withoutNode] = presses;

  expect(design).toMatchObject({
    opened: [expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w+$/)],
    told: [],
  });
  expect(check).toMatchObject({ opened: [`${design.opened[0]}#view=check`], told: [] });
  const ask = (route: string, request?: RequestInit) => fetch(design.opened[0].replace("/?", `${route}?`), request);
  expect(await (await ask("/")).text()).toContain("<title>tapersmith designer</title>");
  expect(await (await ask("/api/project")).json()).toMatchObject({ board: "my-board.kicad_pcb" });
  expect((await ask("/api/add", { method: "POST", body: ON_THE_BOARD })).status).toBe(200);
  expect(readTree(project)).toHaveProperty(["tapersmith.pretty/feed.kicad_mod"]);

  expect(withoutNode.told).toEqual([expect.stringMatching(/^Node.js 20 or later was not found.*open from the disk/s)]);
  expect(withoutNode.opened).toEqual([expect.stringMatching(/^file:.*designer\.html$/)]);
  expect(existsSync(fileURLToPath(withoutNode.opened[0]))).toBe(true);

  editor.stdin.end();
  await ended;
  const isServing = () => ask("/api/project").then(Boolean, () => false);
  await expect.poll(isServing, { timeout: 30_000 }).toBe(false);
});
