/** All the work in the page, and the files that come into it. Nothing of it is stored. */

import type { Engine } from "../engine/client";
import type { Planner } from "../engine/protocol";
import { allFiles, type DataFile, MAIN, textFile } from "../question/question";
import { bytesOf, opened } from "./files";
import { Session } from "./session";

const isStudy = ({ name }: File): boolean => /\.toml$/i.test(name);

export class Desk {
  /** Each has an engine of its own, so that a search goes on while the user looks at another. */
  readonly sessions: Session[];
  /** There is none on the start page. */
  shown?: Session;
  /** The files that have come on the start page, and wait for a question or a study. */
  held: DataFile[] = [];
  /** Why the last files were not taken. */
  refusal: string[] = [];
  onChange: () => void = () => {};

  constructor(
    private readonly clerk: Engine,
    planners: Planner[],
  ) {
    this.sessions = planners.map((planner) => new Session(planner, clerk, () => this.onChange()));
  }

  get hasUnsavedWork(): boolean {
    return this.sessions.some((session) => session.hasUnsavedWork);
  }

  /** Turns to a planner's question, or by any other name to the start page. */
  show(name: string): void {
    const session = this.sessions.find(({ planner }) => planner.name === name);
    if (session !== this.shown) this.refusal = [];
    this.shown = session;
    if (session && this.held.length > 0) session.sort(this.held.splice(0));
    this.onChange();
  }

  /** Takes tables, a study, or both. A lone table is for the role or the wanted file that is its `place`, if it has one. */
  receive(files: File[], place?: string | DataFile): Promise<void> {
    const session = this.shown;
    return this.refusing(async () => {
      const [study, second] = files.filter(isStudy);
      if (second) throw new Error("Open one study at a time.");
      if (study) return this.takeStudy(study, files);
      const tables = await this.open(files, session ? allFiles(session.question) : []);
      const [only] = tables;
      if (!session) this.hold(tables);
      else if (place && only && tables.length === 1) session.take(only, place);
      else session.sort(tables);
    });
  }

  /** The same for files of which one is a study, whatever it is called. */
  openStudy(files: File[]): Promise<void> {
    const [first] = files;
    return !first || files.some(isStudy) ? this.receive(files) : this.refusing(() => this.takeStudy(first, files));
  }

  /** Takes cells for the table that is on show. */
  paste(text: string): void {
    const role = this.shown?.role ?? MAIN;
    const file = textFile(role === MAIN ? "pasted.tsv" : `pasted-${role}.tsv`, text, "page");
    this.refusal = [];
    if (this.shown) this.shown.take(file, role);
    else this.hold([file]);
    this.onChange();
  }

  release(): void {
    this.held = [];
    this.onChange();
  }

  private hold(files: DataFile[]): void {
    this.held = [...this.held.filter(({ name }) => files.every((file) => file.name !== name)), ...files];
  }

  private open(files: File[], known: DataFile[]): Promise<DataFile[]> {
    return Promise.all(files.map((file) => opened(file, known, this.clerk)));
  }

  /** `file` is among the `files`. */
  private async takeStudy(file: File, files: File[]): Promise<void> {
    const content = new Blob([await bytesOf(file)]);
    const study = await this.clerk.prepared().call("readStudy", { name: file.name, content });
    const tables = await this.open(
      files.filter((each) => each !== file),
      [],
    );
    const session = this.sessions.find(({ planner }) => planner.name === study.planner);
    session?.openStudy(file.name, study, [...this.held.splice(0), ...tables]);
    this.show(study.planner);
  }

  private async refusing(work: () => Promise<void>): Promise<void> {
    this.refusal = [];
    await work().catch((error: Error) => {
      this.refusal = error.message.split("\n");
    });
    this.onChange();
  }
}
