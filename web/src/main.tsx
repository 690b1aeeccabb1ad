import { render } from "preact";
import { Engine } from "./engine/client";
import { compiled } from "./engine/packed";
import { Desk } from "./session/desk";
import { App } from "./view/App";

const page = document.getElementById("page") as HTMLElement;
const moduleIn = (id: string): Promise<WebAssembly.Module> => compiled(document.getElementById(id)?.textContent ?? "");

Engine.start(moduleIn("engine"), () => moduleIn("highs")).then(
  ({ engine, planners }) => {
    const desk = new Desk(engine, planners);
    desk.show(location.hash.slice(1));
    render(<App desk={desk} />, page);
  },
  (error: unknown) =>
    render(
      <p class="card problem" role="alert">
        leastcost cannot start in this browser ({String(error)}). Try a current Chrome, Edge, Firefox or Safari.
      </p>,
      page,
    ),
);
