import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { LINES } from "../../../lines/lines.js";
import { lineAt } from "../../state/choices.js";
import type { ShownPart } from "../../worker/part-jobs.js";
import { BAND_PATHS, BandGroup } from "../form/band-group.js";
import { BOARD_PATHS, BoardGroup } from "../form/board-group.js";
import { type Form, FormContext } from "../form/context.js";
import { DesignFile } from "../form/design-file.js";
import { ChoiceField } from "../form/fields.js";
import { OtherKeys } from "../form/other-keys.js";
import { PORT_KEYS, PortGroup } from "../form/port-group.js";
import type { Session } from "../session.js";
import { type Job, useJob } from "../use-job.js";
import { Notes, Outcome } from "./outcome.js";
import { PartActions } from "./part-actions.js";
import { ReportViews } from "./report-views.js";

const ENDS = ["from", "to"] as const;
const OWN_PATHS = [
  ...ENDS.flatMap((end) => PORT_KEYS.map((key) => `${end}.${key}`)),
  ...BOARD_PATHS,
  ...BAND_PATHS,
  "fab.preset",
];

export function DesignView({ session }: { readonly session: Session }): VNode {
  const { text, boards, edit } = session;
  const [tolerance, setTolerance] = useState(false);
  const job = useJob(session.solver, "showPart", { text, tolerance }, boards.files);
  const { state, value: part, problems } = job;
  const values = session.values ?? new Map<string, string>();
  const settled = (problems.length === 0 && part?.settled) || new Map<string, string>();
  const form: Form = { values, settled, problems, layers: part?.layers ?? [], edit };
  const lines = ENDS.flatMap((end) => lineAt(end, values) ?? []).map((line) => LINES[line]);
  return (
    <main class="bench" data-state={state}>
      <div class="controls">
        <FormContext.Provider value={form}>
          <fieldset disabled={session.values === undefined}>
            <PortGroup end="from" />
            <PortGroup end="to" />
            <BandGroup />
            <BoardGroup boards={boards} lines={lines}>
              <ChoiceField path="fab.preset" label="Fab's limits" wide />
            </BoardGroup>
          </fieldset>
          <DesignFile text={text} problems={problems} onChange={session.setText} />
          <fieldset disabled={session.values === undefined}>
            <OtherKeys shown={OWN_PATHS}>
              <label class="switch" title="How errors of etch, height, permittivity and registration move the result">
                <input type="checkbox" checked={tolerance} onChange={() => setTolerance(!tolerance)} />
                Tolerance analysis
              </label>
            </OtherKeys>
          </fieldset>
        </FormContext.Provider>
      </div>
      <div class="results" id="results">
        <div class="title">
          <div class="named">
            <h1>{part?.name ?? "Transition"}</h1>
            <p>{part?.summary}</p>
          </div>
          <PartActions session={session} job={{ text, tolerance }} isRefused={state === "refused"} />
        </div>
        <Outcome job={job} refusal="This design cannot be made as it stands">
          {part && <ReportViews markup={part.markup} data={part.data} />}
          {part && <Notes notes={part.notes} />}
        </Outcome>
      </div>
      <Glance job={job} />
    </main>
  );
}

/** The verdict in one line: read aloud on any screen, and kept in sight on a narrow one, where the results lie far down. */
function Glance({ job: { state, value, problems } }: { readonly job: Job<ShownPart> }): VNode {
  const refused = `Cannot be made: see ${problems[0]?.field ?? "the design file"}`;
  const words = { solving: "Solving…", refused, current: value?.glance };
  const level = { solving: "", refused: "bad", current: value?.level };
  return (
    <div class={`glance ${level[state]}`}>
      <span role="status">{words[state]}</span>
      <button type="button" class="quiet" onClick={() => document.getElementById("results")?.scrollIntoView()}>
        Results
      </button>
    </div>
  );
}
