/** The general solver: when it is loaded, how its searches end, and what its failure looks like. */

import { KITCHEN, layered, plan } from "./projects";
import { expect, test, type User } from "./user";

interface Tally {
  /** The modules that were compiled. */
  modules: number;
  /** The workers that were given a search, and those of them that have not been ended. */
  started: number;
  alive: number;
}

const tally = (user: User): Promise<Tally> => user.page.evaluate(() => Reflect.get(window, "tally"));

test.beforeEach(({ page }) =>
  page.addInitScript(() => {
    const tally: Tally = { modules: 0, started: 0, alive: 0 };
    const searchers = new Set<Worker>();
    const [{ compile }, { postMessage, terminate }] = [WebAssembly, Worker.prototype];
    Reflect.set(window, "tally", tally);
    WebAssembly.compile = (bytes) => {
      tally.modules++;
      return compile(bytes);
    };
    Worker.prototype.postMessage = function (message) {
      if (message.json && !searchers.has(this)) tally.started++;
      if (message.json) tally.alive = searchers.add(this).size;
      postMessage.call(this, message);
    };
    Worker.prototype.terminate = function () {
      searchers.delete(this);
      tally.alive = searchers.size;
      terminate.call(this);
    };
  }),
);

/** Has HiGHS's worker run this statement each time it has told of a bound. */
function afterEachBound(user: User, statement: string): Promise<void> {
  return user.beginWorkersWith(`{
    const post = postMessage;
    self.postMessage = (message) => { post(message); if (typeof message.change?.bound === "number") { ${statement} } };
  }`);
}

const LONG = "overhead_cost = 500";

async function beginLongSearch(user: User): Promise<void> {
  await plan(user, layered(30), `${LONG}\ntime_limit = 3600`);
  await expect(user.answer).toContainText(/Solving: best [\d,.]+, gap/);
}

/** Expects a plan without a proof. */
async function stoppedResult(user: User): Promise<[cost: number, bound: number]> {
  await expect(user.answer.locator(".lc-status")).toHaveText("stopped");
  const { total_cost, lower_bound, proof } = JSON.parse(`${await user.download("JSON")}`);
  expect([total_cost > lower_bound, proof ?? null]).toEqual([true, null]);
  return [total_cost, lower_bound];
}

async function expectFailure(user: User, cause: string): Promise<void> {
  await expect(user.answer).toContainText(`HiGHS, failed: ${cause}`);
  const { status, total_cost } = JSON.parse(`${await user.download("JSON")}`);
  expect([status, total_cost]).toEqual(["stopped", null]);
}

test("HiGHS is compiled only once a run needs it, and only once", async ({ user }) => {
  await user.open("deadlines");
  await user.press("A project with links");
  await expect(user.answer.locator(".lc-status")).toHaveText("optimal");
  expect(await tally(user)).toEqual({ modules: 1, started: 0, alive: 0 });
  await plan(user, KITCHEN, "deadline = 18");
  await user.seesTotal("650.00");
  await user.set("Deadline", "17");
  await user.seesTotal("700.00");
  expect(await tally(user)).toEqual({ modules: 2, started: 1, alive: 1 });
});

test("a project of 24 jobs costs what the command finds", async ({ user }) => {
  await plan(user, layered(6, 4), LONG);
  const { status, proof, total_cost } = JSON.parse(`${await user.download("JSON")}`);
  const command = JSON.parse(user.shell("leastcost run project.toml --format json").stdout);
  expect([status, proof, total_cost]).toEqual(["optimal", "numerical", command.total_cost]);
});

test("a stop gives the best plan that HiGHS has found, and ends it", async ({ user }) => {
  await beginLongSearch(user);
  const best = async (): Promise<number> =>
    Number(/best ([\d,.]+),/.exec(`${await user.answer.textContent()}`)?.[1]?.replaceAll(",", ""));
  // The plan without options takes 2,779 days.
  await expect.poll(best).toBeLessThan(2779 * 500);
  const shown = await best();
  await user.press("Stop with the best plan");
  const [cost] = await stoppedResult(user);
  expect(cost).toBeLessThanOrEqual(shown);
  expect((await tally(user)).alive).toBe(0);
});

test("a stop gives a plan while HiGHS is silent", async ({ user }) => {
  await afterEachBound(user, "for (;;);");
  await beginLongSearch(user);
  await user.press("Stop with the best plan");
  await stoppedResult(user);
  expect((await tally(user)).alive).toBe(0);
});

test("a time limit holds while HiGHS is silent", async ({ user }) => {
  await afterEachBound(user, "for (;;);");
  await plan(user, layered(30), `${LONG}\ntime_limit = 2`);
  await stoppedResult(user);
  expect((await tally(user)).alive).toBe(0);
});

test("a gap ends the search", async ({ user }) => {
  await plan(user, layered(30), `${LONG}\ntime_limit = 3600\ngap = "30%"`);
  const [cost, bound] = await stoppedResult(user);
  expect(bound).toBeGreaterThan(0.699 * cost);
});

test("a run that is overtaken leaves no HiGHS running, and the next has its own answer", async ({ user }) => {
  await beginLongSearch(user);
  await user.set("Overhead cost", "-1");
  await expect(user.answer.getByRole("alert")).toBeVisible();
  expect((await tally(user)).alive).toBe(0);
  await user.set("Overhead cost", "0");
  await user.seesTotal("0.00");
  expect((await tally(user)).modules).toBe(2);
});

test("a HiGHS that cannot be loaded is named, and the other methods go on working", async ({ user }) => {
  user.write("leastcost.html", `${user.read("leastcost.html")}`.replace(/(<script id="highs"[^>]*>)[^<]*/, "$1AAAA"));
  await plan(user, KITCHEN, "deadline = 18");
  await expectFailure(user, "it could not be loaded");
  await user.tab("Options").click();
  await user.press("Remove");
  await user.set("Deadline", "21");
  await user.seesTotal("0.00");
  await expect(user.answer.getByRole("alert")).toHaveCount(0);
});

test("a crash of HiGHS is named, and no plan is called optimal", async ({ user }) => {
  await afterEachBound(user, 'throw new RangeError("Out of memory");');
  await plan(user, layered(5), LONG);
  await expectFailure(user, "it could not go on (Out of memory)");
  expect(await tally(user)).toEqual({ modules: 2, started: 3, alive: 0 });
});

test("where the engine cannot pause, the built-in solver picks the options", async ({ user }) => {
  await user.forbidPausing();
  await plan(user, KITCHEN, "deadline = 18");
  await user.seesTotal("650.00");
  expect(await tally(user)).toEqual({ modules: 1, started: 0, alive: 0 });
});
