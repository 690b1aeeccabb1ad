/** What a run is doing. The styles keep it hidden until the run has taken a noticeable time. */

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Run } from "./useRun";

export function Progress({ run }: { run: Run }): JSX.Element {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setSeconds((seconds) => seconds + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  const stop = ({ currentTarget }: Event): void => {
    // The button is about to go, and the focus must not go with it.
    (currentTarget as HTMLElement).closest("section")?.focus({ preventScroll: true });
    run.stop();
  };
  return (
    <div class="progress">
      <div class="card">
        <span class="spinner" />
        <p>
          {run.progress || "Working"} <span class="soft">· {seconds} s</span>
        </p>
        <button type="button" onClick={stop}>
          {run.canStop ? "Stop with the best plan" : "Cancel"}
        </button>
      </div>
    </div>
  );
}
