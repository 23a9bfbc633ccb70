// Builds the package, then every template and one coupon panel into out/, and says how to open the designer.
// `npm start -- ARGUMENTS` runs the command.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, runNode } from "./project.mjs";

const PANEL = "boards/balun-sweep.yaml";

const tapersmith = (args, cwd = ROOT) => runNode([join(ROOT, "dist", "cli", "main.js"), ...args], { cwd });

runNode(["scripts/build.mjs"]);
if (process.argv.length > 2) {
  tapersmith(process.argv.slice(2), process.env.INIT_CWD);
} else {
  const templates = readdirSync(join(ROOT, "templates")).filter((file) => file.endsWith(".yaml"));
  tapersmith(["build", ...templates.sort().map((file) => join("templates", file))]);
  tapersmith(["coupon", PANEL]);
  console.log(`
To design a transition of your own, open the designer in a browser:
  ${pathToFileURL(join(ROOT, "dist", "designer.html"))}
or run "npm start -- ui". For its buttons in KiCad, install this file with the Plugin and Content Manager:
  ${join(ROOT, "dist", "tapersmith-kicad.zip")}`);
}
