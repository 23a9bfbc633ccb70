import { DesignError } from "../../base/problem.js";
import { hertzText, mm } from "../../base/quantities.js";
import type { Connector } from "../../design/presets/connectors.js";
import { boardThickness, type Stack } from "../../section/stack.js";
import { WIDEST_STRIP_PINS } from "./land.js";
import { HOLE_CLEARANCE_MM } from "./launch-artwork.js";

export function confirmLands({ name, part }: Connector): string {
  return `Confirm the connector lands against the maker's drawing of ${part ?? name} before ordering.`;
}

/** A described connector's holes must stay out of the line and off the edge. */
export function checkConnector({ ground, holes }: Connector): void {
  const groundEdge = ground.y - ground.width / 2;
  if (groundEdge <= 0) {
    const message = `lands ${mm(ground.width)} wide would cover the signal; y is from the signal to a land's centre`;
    throw new DesignError({ field: "connector.ground.y", message });
  }
  if (!holes) return;
  const reach = holes.diameter / 2 + HOLE_CLEARANCE_MM;
  const least = { x: reach + HOLE_CLEARANCE_MM, y: groundEdge + reach };
  const problems = (["x", "y"] as const)
    .filter((axis) => holes[axis] < least[axis])
    .map((axis) => ({
      field: `connector.holes.${axis}`,
      message: `the holes would break into the ${axis === "x" ? "board's edge" : "line"}; use ${mm(least[axis])} or more`,
    }));
  if (problems.length > 0) throw new DesignError(problems);
}

/** `landWidth` is the signal land as it was solved. */
export function connectorWarnings(connector: Connector, stack: Stack, highest: number, landWidth: number): string[] {
  const { name, maxFrequency = Infinity, boardThickness: fits = { min: 0, max: Infinity }, signal } = connector;
  const thickness = boardThickness(stack);
  const asked = "width" in signal ? signal.width : WIDEST_STRIP_PINS * signal.pin;
  return [
    highest > maxFrequency &&
      `the band reaches ${hertzText(highest)}, past the ${hertzText(maxFrequency)} that ${name} is rated for. ` +
        "Lower band.high or choose another connector",
    (thickness < fits.min || thickness > fits.max) &&
      `the board is ${mm(thickness)} thick and does not fit ${name}, which takes ` +
        `${fits.min > 0 ? `${mm(fits.min)} to` : "up to"} ${mm(fits.max)}. Choose another connector or substrate`,
    landWidth > 1.1 * asked &&
      `the signal land of ${name} had to be widened to ${mm(landWidth)} for 50 Ω. ` +
        "Check that it stays clear of the connector's outer conductor",
  ].filter((warning) => warning !== false);
}
