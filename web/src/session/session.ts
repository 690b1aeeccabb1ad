/** The work on one planner's question: each change of it can be undone, and its answer follows it. */

import type { Engine } from "../engine/client";
import type { Planner, Study } from "../engine/protocol";
import { fieldFaults } from "../question/checking";
import { holding } from "../question/choices";
import { questionOf } from "../question/opening";
import {
  allFiles,
  BLANK,
  type DataFile,
  filesOf,
  listed,
  MAIN,
  type Question,
  wantedBy,
  withoutFolder,
} from "../question/question";
import { type Outcome, withFile, withWanted } from "../question/replacing";
import { studyOf } from "../question/request";
import { withFiles } from "../question/sorting";
import { withRestored } from "../question/variants";
import { download } from "./files";
import { History } from "./history";
import { Run } from "./run";

/** What the user is told of the last thing done. */
export interface Notice extends Omit<Outcome, "question"> {
  canUndo: boolean;
  /** The files that a saved study needs and the user does not have. */
  unsaved?: DataFile[];
}

export class Session {
  history = new History(BLANK);
  readonly run: Run;
  notice?: Notice;
  /** That of the table on show. */
  role = MAIN;
  /** The question as it can be had again: an example, or a study on the disk. */
  private safe = BLANK;
  private readonly downloaded = new WeakSet<DataFile>();

  /** The `clerk` solves nothing, so it answers at once even during a search. */
  constructor(
    readonly planner: Planner,
    private readonly clerk: Engine,
    private readonly changed: () => void,
  ) {
    this.run = new Run(planner, clerk.another(), changed);
  }

  get question(): Question {
    return this.history.state;
  }

  get hasUnsavedWork(): boolean {
    const files = allFiles(this.question);
    const isOnlyHere = (file: DataFile): boolean => file.origin === "page" && !this.downloaded.has(file);
    return files.length > 0 && (this.question !== this.safe || files.some(isOnlyHere));
  }

  /** What the main table's file is called, less its ending. */
  get stem(): string {
    return withoutFolder(this.question.tables[MAIN]?.file.name ?? "").replace(/\.\w+$/, "");
  }

  get studyName(): string {
    return this.question.studyName ?? `${this.stem}.toml`;
  }

  showTable(role: string): void {
    this.role = role;
    this.changed();
  }

  change(question: Question, deed: string): void {
    this.tell({ question, remarks: [] }, deed);
  }

  type(question: Question, deed: string): void {
    this.history.record(question, deed, true);
    this.follow();
  }

  /** A change with remarks. */
  tell({ question, ...notice }: Outcome, deed: string): void {
    this.history.record(question, deed, false);
    this.follow(notice.remarks.length > 0 ? { ...notice, canUndo: true } : undefined);
  }

  travel(way: "back" | "forth"): void {
    this.history.travel(way);
    this.follow();
  }

  /** Forgets everything, with no way back. */
  startOver(): void {
    this.history = new History(BLANK);
    this.safe = BLANK;
    this.follow();
  }

  openExample(question: Question): void {
    this.safe = question;
    this.change(question, "opening the example");
  }

  /** Takes a file for the table in a role, or for one that is wanted. */
  take(file: DataFile, place: string | DataFile): void {
    const question = { ...this.question, spare: this.question.spare.filter((each) => each !== file) };
    const outcome =
      typeof place === "string"
        ? withFile(this.planner, question, this.run.previews, place, file)
        : withWanted(question, place, file);
    this.welcome(outcome, [file]);
  }

  /** Takes files whose tables are to be told from their names. */
  sort(files: DataFile[]): void {
    const [only, ...others] = files;
    if (only && others.length === 0 && !this.question.tables[this.role]) this.take(only, this.role);
    else this.welcome(withFiles(this.planner, this.question, this.run.previews, this.role, files), files);
  }

  /** `files` have come with the study. */
  openStudy(name: string, study: Study, files: DataFile[]): void {
    const earlier = filesOf(this.question.tables).filter(({ content, origin }) => content && origin !== "example");
    const opened = { ...questionOf(this.planner, study), earlier, studyName: name };
    const remarks = [`${name} is open${this.question.tables[MAIN] ? ", in place of what was here" : ""}.`];
    const sorted =
      files.length > 0 ? withFiles(this.planner, opened, {}, MAIN, files) : { question: opened, remarks: [] };
    this.role = MAIN;
    this.safe = sorted.question;
    this.tell({ question: sorted.question, remarks: [...remarks, ...sorted.remarks] }, `opening ${name}`);
  }

  async saveStudy(): Promise<void> {
    const { question, studyName, run } = this;
    const [fault] = fieldFaults(question);
    if (fault) return this.say({ remarks: [`The study is not saved. ${fault.text}.`] });
    const holds = holding(question, run.previews);
    const idle = question.choices.filter((choice) => !holds.includes(choice)).map(({ header }) => `“${header}”`);
    const text = await this.clerk.prepared().call("writeStudy", studyOf(this.planner, question, run.previews));
    download(studyName, new Blob([text]));
    this.safe = question;
    const files = allFiles(question);
    const names = listed(files.map(({ name }) => name));
    this.say({
      remarks: [
        `${studyName} is among your downloads. It holds the settings and no data, so keep it beside ${names}.`,
        ...(idle.length > 0
          ? [`It leaves out your choice for ${listed(idle)}, which does not hold for these tables.`]
          : []),
      ],
      unsaved: files.filter(({ origin }) => origin !== "disk"),
    });
  }

  saveFile(file: DataFile): void {
    if (file.content) download(file.name, file.content);
    this.downloaded.add(file);
  }

  async restore(index: number): Promise<void> {
    const { question, planner, run } = this;
    const wholes = await this.clerk.prepared().call("unfoldStudy", studyOf(planner, question, run.previews));
    if (question !== this.question) return;
    const name = `“${question.variants[index]?.name}”`;
    const remarks = [`The form now has the tables and settings of ${name}.`];
    this.tell({ question: withRestored(planner, question, run.previews, index, wholes), remarks }, `restoring ${name}`);
  }

  say(notice?: Omit<Notice, "canUndo">): void {
    this.notice = notice && { ...notice, canUndo: false };
    this.changed();
  }

  private welcome(outcome: Outcome, files: DataFile[]): void {
    // Giving a study its files is no work that could be lost.
    if (this.question === this.safe && wantedBy(this.question).length > 0) this.safe = outcome.question;
    this.tell(outcome, `taking ${listed(files.map(({ name }) => name))}`);
  }

  private follow(notice?: Notice): void {
    this.notice = notice;
    if (!this.question.tables[MAIN]) this.role = MAIN;
    this.run.follow(this.question);
    this.changed();
  }
}
