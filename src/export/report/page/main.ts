/** The script of report.html. `npm run report-page` bundles this folder into ../page-bundle.generated.ts. */
import type { Cut, PageData } from "../page-data.js";
import { all, one } from "./elements.js";
import { type PlotView, plotIn } from "./plot-view.js";
import { makeViewer } from "./viewer.js";

const data: PageData = JSON.parse(one("#page-data").textContent ?? "");
const plotViews = all("[data-plot]").map((element) => plotIn(element, data.plots[element.dataset.plot ?? ""]));

const moveCut = data.cuts.length > 0 ? connectSlider(data.cuts, plotViews) : undefined;
for (const viewer of all(".viewer")) makeViewer(viewer, viewer.matches(".layout") ? moveCut : undefined);
connectChooser(plotViews);

/** Returns the function that moves the slider to an x in mm. */
function connectSlider(cuts: readonly Cut[], views: readonly PlotView[]): (x: number) => void {
  const slider = one<HTMLInputElement>(".slider input");
  const mmPerStop = Number(slider.dataset.length) / Number(slider.max);
  const show = (): void => {
    const x = slider.valueAsNumber * mmPerStop;
    const cut = cuts.reduce((best, next) => (Math.abs(next.x - x) <= Math.abs(best.x - x) ? next : best));
    const place = `x = ${cut.x.toFixed(2)} mm`;
    one(".slider output").textContent = place;
    slider.setAttribute("aria-valuetext", place);
    for (const [part, d] of Object.entries(cut.paths)) one(`[data-part=${part}]`).setAttribute("d", d);
    one(".marker").setAttribute("transform", `translate(${cut.x})`);
    one(".facts").replaceChildren(...cut.facts.map(factElement));
    for (const view of views) view.mark(cut.x);
  };
  slider.addEventListener("input", show);
  show();
  return (x) => {
    slider.valueAsNumber = Math.round(x / mmPerStop);
    show();
  };
}

function factElement([name, value]: readonly [string, string]): HTMLElement {
  const [fact, term, definition] = ["div", "dt", "dd"].map((tag) => document.createElement(tag));
  term.textContent = name;
  definition.textContent = value;
  fact.append(term, definition);
  return fact;
}

/** On a panel, the list, the table and the layout all choose whose response is plotted. */
function connectChooser(views: readonly PlotView[]): void {
  const [list] = all<HTMLSelectElement>(".chooser select");
  if (!list) return;
  const choices = all("[data-choice]");
  const choose = (index: number): void => {
    list.selectedIndex = index;
    for (const choice of choices) choice.classList.toggle("chosen", Number(choice.dataset.choice) === index);
    for (const view of views) view.show(index);
  };
  list.addEventListener("change", () => choose(list.selectedIndex));
  for (const choice of all(".piece, .link")) {
    choice.addEventListener("click", () => {
      choose(Number(choice.dataset.choice));
      if (choice.matches("button")) list.closest("section")?.scrollIntoView({ block: "nearest" });
    });
  }
  choose(list.selectedIndex);
}
