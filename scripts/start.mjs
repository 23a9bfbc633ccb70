// Builds the package, then every template and one coupon panel into out/. `npm start -- ARGUMENTS` runs the command.
import { readdirSync } from "node:fs";
import { join } from "node:path";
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
}
