/** What the page says of the last thing that the user did. */

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Desk } from "../session/desk";
import type { Session } from "../session/session";

export function Refusal({ desk }: { desk: Desk }): JSX.Element | null {
  if (desk.refusal.length === 0) return null;
  return (
    <div class="card problem" role="alert">
      {desk.refusal.map((line) => (
        <p key={line}>{line}</p>
      ))}
    </div>
  );
}

export function Notice({ session }: { session: Session }): JSX.Element {
  const { notice } = session;
  const { otherwise, unsaved = [] } = notice ?? {};
  const place = useRef<HTMLDivElement>(null);
  // A file can be dropped, and a variant restored, far down the page.
  useEffect(() => {
    if (notice) place.current?.scrollIntoView({ block: "nearest" });
  }, [notice]);
  return (
    <div class="notice" role="status" ref={place}>
      {notice && (
        <div class="card buttons">
          <p>
            {notice.remarks.join(" ")} {unsaved.length > 0 && "Some of that is only in this page:"}
          </p>
          {unsaved.map((file) => (
            <button key={file.name} type="button" class="primary" onClick={() => session.saveFile(file)}>
              Save {file.name}
            </button>
          ))}
          {otherwise && (
            <button
              type="button"
              class="link"
              onClick={() => session.change(otherwise.question, "the choice of tables")}
            >
              {otherwise.label}
            </button>
          )}
          {notice.canUndo && (
            <button type="button" class="link" onClick={() => session.travel("back")}>
              Undo this
            </button>
          )}
          <button type="button" class="link" onClick={() => session.say()}>
            Dismiss
          </button>
        </div>
      )}
    </div>
  );
}
