import type * as z from "zod/mini";
import { LIMITS } from "../../base/limits.js";
import type { Vocabulary } from "../../base/vocabulary.js";
import { CALIBRATIONS, type Calibration } from "../../design/coupon-file.js";
import { CONNECTORS } from "../../design/presets/connectors.js";
import { DESIGN_KEYS, readFrequency } from "./design-schema.js";
import { type Bounds, choice, group, length, text, toggle, value } from "./schema-parts.js";

const LAND: Bounds = ["10um", "50mm"];
const PANEL_SIDE: Bounds = ["20mm", "1000mm"];

const CONNECTOR_NAMES: Vocabulary = {
  ...Object.fromEntries(Object.keys(CONNECTORS).map((name) => [name, []])),
  "southwest-1092": ["1092-03A-6", "Southwest 1092-03A-6", "Southwest Microwave 1092-03A-6"],
  "sma-132289": ["132289", "Amphenol 132289"],
  "sma-142-0701-801": ["142-0701-801", "Cinch 142-0701-801"],
};

const CALIBRATION_NAMES: Vocabulary<Calibration> = {
  ...(Object.fromEntries(CALIBRATIONS.map((name) => [name, [] as string[]])) as Record<Calibration, string[]>),
  none: ["no", "off", "false"],
  "2x-thru": ["2x-through", "2 thru"],
  "multiline-trl": ["mtrl", "multiline"],
};

const connector = group(
  {
    description: "An edge-launch connector: a preset, or its land. x runs in from the board's edge.",
    form: { kind: "name", examples: Object.keys(CONNECTORS) },
    expand: (preset) => ({ preset }),
  },
  {
    preset: choice({ description: "A connector whose figures the other keys replace." }, "connector", CONNECTOR_NAMES),
    name: text("What the fab note and the report call it."),
    part: text("The maker's part."),
    maxFrequency: value({ description: "Its rating.", form: { kind: "measure" } }, readFrequency),
    boardThickness: group(
      { description: "The finished boards that it fits." },
      { min: length("The thinnest.", ["0mm", "50mm"]), max: length("The thickest.", LAND) },
    ),
    signal: group(
      { description: "The land under the centre pin." },
      {
        length: length("Along the line.", LAND),
        width: length("The pad's width, for a soldered pin.", LAND),
        pin: length("The diameter of a pressed pin, in place of width.", LAND),
      },
    ),
    ground: group(
      { description: "The lands on each side of the signal, on both faces." },
      {
        length: length("Along the line.", LAND),
        width: length("Across the line.", LAND),
        y: length("From the signal's centre to the land's.", LAND),
      },
    ),
    holes: group(
      { description: "A pair of unplated holes." },
      {
        x: length("From the board's edge.", LAND),
        y: length("To each side of the signal's centre.", LAND),
        diameter: length("The finished size.", LAND),
      },
    ),
    body: group(
      { description: "The room that the connector takes." },
      { width: length("Along the board's edge.", LAND), reach: length("Out from the board's edge.", LAND) },
    ),
  },
);

const panel = group(
  { description: "The panel's frame and size." },
  {
    maxWidth: length("Rails included. What does not fit spills onto further panels.", PANEL_SIDE, ["width"]),
    maxHeight: length("Rails included.", PANEL_SIDE, ["height"]),
    rail: length("The width of the frame.", ["5mm", "30mm"]),
    slot: length("The width of the routed slots.", ["0.8mm", "5mm"]),
    edgeSetback: length("From the routed edge under a connector to the copper.", ["0.025mm", "0.6mm"]),
    connectorRoom: length("The depth of the opening in front of each connector.", ["0mm", "100mm"]),
    repeatStandards: toggle("Give every panel its own calibration standards."),
  },
);

// `coupons` and `sweep` hold lists, which their readers take out first. They are here for suggestions and for editors.

export const COUPON_SCHEMA = group(
  { description: "A design, built back to back between two connectors." },
  {
    ...DESIGN_KEYS,
    middle: length("The length of port 2's line between the two halves.", ["0mm", `${LIMITS.lengthMm}mm`]),
    sweep: value({ description: "A list or a range of values for each field.", form: { kind: "sweep" } }, String),
  },
);

export const INHERITED_KEYS = {
  substrate: DESIGN_KEYS.substrate,
  band: DESIGN_KEYS.band,
  fab: DESIGN_KEYS.fab,
  etchBias: DESIGN_KEYS.etchBias,
};

export const COUPON_FILE_SCHEMA = group(
  { description: "A panel of test coupons." },
  {
    name: DESIGN_KEYS.name,
    ...INHERITED_KEYS,
    connector,
    calibration: choice({ description: "The standards to add. Default none." }, "calibration", CALIBRATION_NAMES),
    panel,
    coupons: value({ description: "The designs.", form: { kind: "coupons" }, mistakenFor: ["designs"] }, String),
  },
);

export type CouponFileValues = z.output<typeof COUPON_FILE_SCHEMA>;
