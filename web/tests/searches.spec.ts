/** Long runs: what is shown meanwhile, and how they are stopped. */

import { expect, test, type User } from "./user";

/** Sites at seeded places, for each route so many that ten depots take minutes to prove. */
function scattered(routes: number): string {
  let seed = 1;
  const next = (): number => {
    seed = (seed * 48271) % 2147483647;
    return seed % 10000;
  };
  const site = (_: unknown, index: number): string => `R${index % routes},${next()},${next()},1,0,100`;
  return ["route,x,y,quantity,build_cost,capacity", ...Array.from({ length: 990 * routes }, site)].join("\n");
}

/** The search is the first run of its table. */
async function beginLongSearch(user: User, routes = 1, more = "max_depots = 10"): Promise<void> {
  const study = `format = 1\nplanner = "depots"\ntable = "sites.csv"\ntime_limit = 3600\n${more}`;
  await user.open();
  await user.drop({ "long.toml": study, "sites.csv": scattered(routes) });
  await expect(user.answer).toContainText(
    routes === 1 && !more.includes("sweep") ? /Solving: best [\d,.]+, gap/ : /Solving/,
  );
}

async function isStopped(user: User): Promise<void> {
  await expect(user.answer.locator(".lc-status")).toHaveText("stopped");
}

test("the table is shown during the first search", async ({ user }) => {
  await beginLongSearch(user);
  await expect(user.menu("build_cost")).toBeVisible();
  await expect(user.answer).toHaveAttribute("aria-busy", "true");
});

test("a search goes on while another question is open, and a stop gives its best plan", async ({ user, page }) => {
  await beginLongSearch(user);
  await page.getByRole("link", { name: "Lots" }).click();
  await user.press("A starter table");
  await expect(user.answer.locator(".lc-status")).toHaveText("optimal");
  await page.getByRole("link", { name: "Depots" }).click();
  // One that had begun again would have no best plan yet.
  expect(await user.answer.textContent()).toMatch(/Solving: best/);
  await user.press("Stop with the best plan");
  await isStopped(user);
  const { total_cost, lower_bound, plan } = JSON.parse(`${await user.download("JSON")}`);
  expect([total_cost > lower_bound, plan.length]).toEqual([true, 990]);
});

test("a double click on Stop gives the best plan", async ({ user, page }) => {
  await beginLongSearch(user);
  await page.getByRole("button", { name: "Stop with the best plan" }).dblclick();
  await isStopped(user);
  await expect(user.answer.locator(".lc-amounts")).toContainText("Total cost");
});

test("a stop gives each route its best plan", async ({ user }) => {
  await beginLongSearch(user, 2);
  await user.press("Stop with the best plan");
  await isStopped(user);
  const { groups, plan } = JSON.parse(`${await user.download("JSON")}`);
  expect(groups.map(({ total_cost }: { total_cost: number }) => total_cost > 0)).toEqual([true, true]);
  expect(plan.length).toBe(1980);
});

test("a stop gives each point of a sweep its best plan", async ({ user }) => {
  await beginLongSearch(user, 1, 'sweep = "max_depots=10:11"');
  await user.press("Stop with the best plan");
  await isStopped(user);
  const { sweep, plan } = JSON.parse(`${await user.download("JSON")}`);
  expect(sweep.map(({ total_cost }: { total_cost: number }) => total_cost > 0)).toEqual([true, true]);
  expect(plan.length).toBe(990);
});

test("a stop holds even if the run has hardly begun", async ({ user, page }) => {
  await beginLongSearch(user);
  await page.evaluate(async () => {
    const field = Object.assign(document.querySelector("#field-max_depots") as HTMLInputElement, { value: "11" });
    field.dispatchEvent(new Event("input"));
    await new Promise((drawn) => setTimeout(drawn, 100));
    document.querySelector<HTMLElement>(".progress button")?.click();
  });
  await isStopped(user);
});

test("a change of the settings ends the search under way", async ({ user }) => {
  await beginLongSearch(user);
  await user.set("Max depots", "1");
  await expect(user.answer.locator(".lc-status")).toHaveText("infeasible");
});

test("where the engine cannot pause, a run can still be cancelled", async ({ user }) => {
  await user.forbidPausing();
  await beginLongSearch(user);
  await user.press("Cancel");
  await expect(user.answer.getByRole("alert")).toContainText("“Time limit”");
  await user.set("Time limit", "0.5");
  await isStopped(user);
});
