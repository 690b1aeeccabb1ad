import { render } from "preact";
import { Engine } from "./engine/client";
import { App } from "./view/App";

const page = document.getElementById("page") as HTMLElement;

Engine.start(document.getElementById("engine")?.textContent ?? "").then(
  (services) => render(<App services={services} />, page),
  (error: unknown) =>
    render(
      <p class="card problem" role="alert">
        leastcost cannot start in this browser ({String(error)}). Try a current Chrome, Edge, Firefox or Safari.
      </p>,
      page,
    ),
);
