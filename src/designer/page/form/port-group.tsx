import type { VNode } from "preact";
import { hasGap, LINES } from "../../../lines/lines.js";
import { chooseLine, type End, lineAt, swapPorts } from "../../state/choices.js";
import { OHM_STOPS } from "../../state/stops.js";
import { useForm } from "./context.js";
import { Problems, Slider, TextField, useNumber } from "./fields.js";
import { Group } from "./group.js";
import { lineTiles, Tiles } from "./tiles.js";

export const PORT_KEYS = ["line", "impedance", "width", "gap"] as const;

export function PortGroup({ end }: { readonly end: End }): VNode {
  const { values, edit } = useForm();
  const title = end === "from" ? "Port 1" : "Port 2";
  const line = lineAt(end, values);
  const aside = (
    <>
      <span class="chosen-name">{line && LINES[line].name}</span>
      {end === "to" && (
        <button type="button" class="quiet" onClick={() => edit(swapPorts(values))}>
          Swap ports
        </button>
      )}
    </>
  );
  return (
    <Group title={title} aside={aside}>
      <Tiles
        group={end}
        label={`${title}'s kind`}
        chosen={line}
        tiles={lineTiles((chosen) => edit(chooseLine(end, chosen, values)))}
      />
      <Problems at={end} />
      <Problems at={`${end}.line`} />
      <TextField path={`${end}.impedance`} label="Impedance" symbol="Ω" />
      <TextField path={`${end}.width`} label="Width" unit="mm" />
      <TextField path={`${end}.gap`} label="Gap" unit="mm" when={line !== undefined && hasGap(line)} />
      <Slider
        label={`${title}'s impedance`}
        stops={OHM_STOPS}
        unit="ohms"
        value={useNumber(`${end}.impedance`)}
        onChange={(ohms) => edit({ [`${end}.impedance`]: String(ohms) })}
      />
    </Group>
  );
}
