import type { Panel } from "../coupon/panel.js";
import { panelFiles } from "../coupon/panel-files.js";
import type { Job } from "./job.js";

export const job: Job<Panel, Map<string, string | Uint8Array>> = { file: "coupon-panel-job.js", run: panelFiles };
