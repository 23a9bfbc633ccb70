// Makes dist/: the library as plain modules with their types, and the command as a bundle.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { installDependencies, ROOT, runNode, runTool } from "./project.mjs";

installDependencies();
rmSync(join(ROOT, "dist"), { recursive: true, force: true });
runTool("typescript", "tsc", ["--project", "tsconfig.library.json"]);
runNode(["scripts/bundle.mjs"]);
