/** The states that something has been in, to go back and forth among. */

/** Each may hold on to a file that has been replaced. */
const MOST_STEPS = 50;

/** A state, and what was done between it and its neighbour. `deed` follows "Undo", as in "the choice of sheet". */
interface Step<T> {
  state: T;
  deed: string;
}

export class History<T> {
  readonly past: Step<T>[] = [];
  readonly future: Step<T>[] = [];
  /** The deed that further typing is part of. */
  private typing?: string;

  constructor(public state: T) {}

  /** What is typed is undone together with what was typed for the same deed just before. */
  record(state: T, deed: string, isTyped: boolean): void {
    if (!isTyped || this.typing !== deed) this.past.push({ state: this.state, deed });
    this.past.splice(0, this.past.length - MOST_STEPS);
    this.future.length = 0;
    this.typing = isTyped ? deed : undefined;
    this.state = state;
  }

  travel(way: "back" | "forth"): void {
    const [from, to] = way === "back" ? [this.past, this.future] : [this.future, this.past];
    const step = from.pop();
    if (!step) return;
    to.push({ state: this.state, deed: step.deed });
    this.typing = undefined;
    this.state = step.state;
  }
}
