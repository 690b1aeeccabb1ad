/** The answer, as the report has it, with its lists and the ways to take it along. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Abandoned } from "../engine/client";
import type { Found, Request } from "../engine/protocol";
import { variantField } from "../question/checking";
import { commandOf } from "../question/command";
import { differences, withFormKept } from "../question/variants";
import { download } from "../session/files";
import type { Session } from "../session/session";
import { Listing } from "./Listing";

const DOWNLOADS = [
  ["Excel", "xlsx", "The summary and every list"],
  ["CSV", "csv", "The list that is shown"],
  ["Report", "html", "One page to send on or print"],
  ["JSON", "json", "Everything, for another program"],
  ["Model", "lp", "The problem, for a general solver"],
] as const;

interface Props {
  session: Session;
  found: Found;
  request: Request;
}

export function Result({ session, found, request }: Props): JSX.Element {
  const { planner, question, run } = session;
  const { engine } = run;
  const command = commandOf(planner, request, session.studyName);
  const [chosen, setChosen] = useState("");
  const [remark, setRemark] = useState<{ text: string; about: Found }>();
  const sweep = found.lists.find(({ name }) => name === "sweep");
  const lists = found.lists.filter((list) => list !== sweep);
  const list = lists.find(({ name }) => name === chosen) ?? lists[0];
  const ownFile = found.scheduleEnding ? [["Schedule", found.scheduleEnding, "Your file with the new durations"]] : [];
  const tell = (text: string): void => setRemark({ text, about: found });
  const save = async (ending: string, listed = list): Promise<void> => {
    const suffix = { csv: listed?.label.toLowerCase(), html: "report", lp: "model" }[ending] ?? "plan";
    const name = `${session.stem}-${suffix}.${ending}`;
    tell(`Writing ${name}…`);
    try {
      download(name, await engine.call("save", { ending, list: listed?.name ?? "plan" }));
      tell(`${name} is among your downloads.`);
    } catch (error) {
      if (!(error instanceof Abandoned)) tell(`${name} cannot be written: ${(error as Error).message}.`);
    }
  };
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(command);
      tell("The command is copied.");
    } catch {
      tell("This browser lets the page copy nothing. The command stands at the foot of the answer.");
    }
  };
  const isKept = question.variants.some(
    (each) => each.isKept && differences(planner, question, run.previews, each).length === 0,
  );
  const keep = (): void => {
    session.change(withFormKept(planner, question, run.previews), "keeping a variant");
    // The field is drawn in a microtask.
    setTimeout(() => {
      const name = document.querySelector<HTMLInputElement>(`#field-${variantField(question.variants.length)}`);
      name?.focus();
      name?.select();
    });
  };
  return (
    <div class="card result">
      <div class="buttons">
        <h2>Answer</h2>
        <button
          type="button"
          title={sweep ? "A sweep has many answers. End it to keep one" : "Compare this answer with the next ones"}
          disabled={isKept || sweep !== undefined}
          onClick={keep}
        >
          Keep as a variant
        </button>
        {[...DOWNLOADS, ...ownFile].map(([label, ending, help], index) => (
          <button
            key={ending}
            type="button"
            class={index === 0 ? "primary" : ""}
            title={help}
            aria-label={`Download ${label}`}
            onClick={() => save(ending)}
          >
            ↓ {label}
          </button>
        ))}
        <button type="button" onClick={copy}>
          Copy command
        </button>
      </div>
      <p class="remark soft small" role="status">
        {remark?.about === found && remark.text}
      </p>
      {sweep && (
        <div class="sweep">
          <Report html={found.curve} />
          <Listing key={JSON.stringify(sweep.columns)} engine={engine} list={sweep}>
            <button type="button" aria-label="Download the sweep as CSV" onClick={() => save("csv", sweep)}>
              ↓ CSV
            </button>
          </Listing>
        </div>
      )}
      <Report html={found.summary} />
      {list && (
        <>
          <div class="tabs">
            {lists.map(({ name, label, rowCount }) => (
              <button key={name} type="button" aria-pressed={name === list.name} onClick={() => setChosen(name)}>
                {label} <span class="count">{rowCount.toLocaleString("en")}</span>
              </button>
            ))}
          </div>
          <Listing key={JSON.stringify([list.name, list.columns])} engine={engine} list={list} />
        </>
      )}
      {found.sections && (
        <details>
          <summary>The costliest, one by one</summary>
          <Report html={found.sections} />
        </details>
      )}
      <details>
        <summary>Assumptions</summary>
        <Report html={found.assumptions} />
      </details>
      <p class="command">
        <span class="soft small">
          The same from a terminal{request.scenarios.length > 0 && ", once the study is saved"}.
        </span>
        <code>{command}</code>
      </p>
    </div>
  );
}

/** The report's templates escape all that users wrote. */
function Report({ html }: { html: string }): JSX.Element {
  return <div class="leastcost" dangerouslySetInnerHTML={{ __html: html }} />;
}
