/** What a run is doing. The styles keep it hidden until the run has taken a noticeable time. */

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Engine } from "../engine/client";
import type { Run } from "../session/run";

/** A stop has this many milliseconds to give its plans before it can be cancelled, so that a second click loses none. */
const GRACE = 6000;

export function Progress({ run }: { run: Run }): JSX.Element {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  const isStopping = run.stoppedAt !== undefined;
  const isLate = Date.now() - (run.stoppedAt ?? Number.POSITIVE_INFINITY) > GRACE;
  const cancels = isLate || !Engine.canStop;
  const press = ({ currentTarget }: Event): void => {
    // The button is about to go, and the focus must not go with it.
    (currentTarget as HTMLElement).closest("section")?.focus({ preventScroll: true });
    if (cancels) run.cancel();
    else run.stop();
  };
  return (
    <div class="progress">
      <div class="card">
        <span class="spinner" />
        <p>
          {run.progress || "Working"} <span class="soft">· {Math.floor((Date.now() - run.startedAt) / 1000)} s</span>
        </p>
        <button type="button" disabled={isStopping && !cancels} onClick={press}>
          {cancels ? "Cancel" : isStopping ? "Stopping…" : "Stop with the best plan"}
        </button>
      </div>
    </div>
  );
}
