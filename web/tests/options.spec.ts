/** Options and lateness in a project, as a newcomer enters them. */

import { KITCHEN, plan } from "./projects";
import { expect, test, type User, withoutWording } from "./user";

const NUMERICAL = "The proof is numerical";

async function beginKitchen(user: User, deadline: string): Promise<void> {
  await user.open("deadlines");
  await user.give("jobs.csv", KITCHEN.jobs);
  await user.set("Crews", "unlimited");
  await user.set("Deadline", deadline);
}

async function cellsUnder(user: User, heading: string): Promise<string[]> {
  const headings = await user.page.locator(".result > .listing th").allTextContents();
  return user.column(headings.findIndex((each) => each.startsWith(heading))).allTextContents();
}

test("options come in a tab of their own, and the plan names those that it takes", async ({ user, page }) => {
  await beginKitchen(user, "18");
  await user.press("+ Options");
  await expect(page.getByRole("region", { name: "Tables" })).toContainText("job, option, duration and extra cost");
  await user.give("options.csv", KITCHEN.options);
  await user.seesTotal("650.00");
  await expect(user.menu("extra_cost").locator(":checked")).toHaveText("Extra cost");
  await expect(user.answer).toContainText(NUMERICAL);
  await user.showList("Plan");
  await expect.poll(() => cellsUnder(user, "Option")).toEqual(["Second skip", "Two electricians", "", ""]);
  const copied = user.shell(`${await user.copiedCommand()} --format json`);
  expect(withoutWording(await user.download("JSON"))).toBe(withoutWording(copied.stdout));
});

test("a lateness cost lets a job end late, with an exact proof", async ({ user }) => {
  await beginKitchen(user, "18");
  await user.set("Lateness cost", "100");
  await user.seesTotal("300.00");
  await expect(user.answer).not.toContainText(NUMERICAL);
  await user.showList("Plan");
  await expect.poll(() => cellsUnder(user, "Late by")).toEqual(["0", "0", "0", "3"]);
  expect(JSON.parse(`${await user.download("JSON")}`).proof).toBe("exact");
});

test("lateness is weighed against the options", async ({ user }) => {
  await plan(user, KITCHEN, "deadline = 18\nlateness_cost = 220");
  await user.seesTotal("620.00");
});

test("a deadline that no options meet is explained in the page's words", async ({ user }) => {
  await plan(user, KITCHEN, "deadline = 13");
  await expect(user.answer.locator(".lc-status")).toHaveText("infeasible");
  await expect(user.answer).toContainText("The least “Grace” that gives a plan is 1.");
  await expect(user.answer.getByRole("alert")).toHaveCount(0);
});

test("an option of a job that is not there is asked about", async ({ user }) => {
  await plan(user, { ...KITCHEN, options: `${KITCHEN.options}\nTile,Sheets,1,50` }, "deadline = 18");
  await expect(user.tab("Options")).toHaveClass("asked");
  await expect(user.doubts).toContainText('"Tile"');
  await user.press("Plan without them");
  await user.seesTotal("650.00");
});
