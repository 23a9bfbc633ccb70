import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildPanels, type PanelSet } from "../../src/coupon/build-panels.js";
import { readCouponFile } from "../../src/design/read-coupon.js";
import { ROOT } from "../support/command.js";

export const BOARDS = readdirSync(join(ROOT, "boards")).map((file) => file.replace(".yaml", ""));

const built = new Map<string, PanelSet>();

export function shippedPanel(name: string): PanelSet {
  const file = `${name}.yaml`;
  const set = built.get(name) ?? buildPanels(readCouponFile(readFileSync(join(ROOT, "boards", file)), { file }).file);
  built.set(name, set);
  return set;
}

/** A small and quick coupon file, with `changes` laid over it. */
export function couponFile(changes = {}) {
  return {
    name: "trial",
    substrate: { material: "RO4003C", height: "20mil" },
    band: "6GHz:12GHz",
    connector: "southwest-1092",
    coupons: [{ from: "msl:50", to: "msl:60" }],
    ...changes,
  };
}

export function panelsOf(changes = {}): PanelSet {
  return buildPanels(readCouponFile(couponFile(changes)).file);
}
