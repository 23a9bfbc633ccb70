import { installDependencies, runTool } from "./project.mjs";

installDependencies();
runTool("vitest", "vitest", ["run", ...process.argv.slice(2)]);
