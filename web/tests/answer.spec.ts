/** The lists, the downloads, and long runs. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./user";

/** Sites at seeded places, for which ten depots take minutes to prove. */
function scattered(count: number) {
  let seed = 1;
  const next = () => {
    seed = (seed * 48271) % 2147483647;
    return seed % 10000;
  };
  return [
    "x,y,quantity,build_cost,capacity",
    ...Array.from({ length: count }, () => [next(), next(), 1, 0, count / 9.9]),
  ];
}

async function beginLongSearch(user) {
  await user.open("depots");
  await user.give("sites.csv", scattered(990).join("\n"));
  await user.set("Time limit", "3600");
  await user.set("Max depots", "10");
  await expect(user.answer).toContainText(/Solving: best [\d,.]+, gap/);
}

test("a list is sorted, searched and paged", async ({ user, page }) => {
  const offers = Array.from({ length: 120 }, (_, index) => `Plant ${index + 1},${1 + (index % 7)},${index * 10 + 10}`);
  await user.open("allocate");
  await user.give("plants.csv", ["source,unit_cost,capacity", ...offers].join("\n"));
  await user.set("Quantity", "72600");
  await expect(user.answer).toContainText("1 to 50 of 120");
  await user.press("Source");
  await user.press("Source");
  await expect(user.column(0).nth(21)).toHaveText("Plant 99");
  await user.press("Amount");
  await user.press("Next");
  await user.press("Next");
  await expect(user.column(1).last()).toHaveText("1,200");
  await page.getByRole("searchbox").fill("PLANT 1190");
  await expect(user.column(0)).toHaveText(["Plant 119"]);
});

test("the downloads are the command's files", async ({ user }) => {
  await user.open("deadlines");
  await user.give("examples/deadlines.csv");
  user.shell("cd examples && leastcost deadlines deadlines.csv -o ../plan.csv -o ../plan.html -o ../plan.xlsx");
  for (const [format, name] of Object.entries({ CSV: "plan.csv", Report: "plan.html" })) {
    expect(`${await user.download(format)}`).toBe(readFileSync(join(user.folder, name), "utf8"));
  }
  expect((await user.download("Excel")).equals(readFileSync(join(user.folder, "plan.xlsx")))).toBe(true);
});

test("stopping a search gives its best plan, which lasts while another question is open", async ({ user, page }) => {
  await beginLongSearch(user);
  await user.press("Stop with the best plan");
  await expect(user.answer.locator(".lc-status")).toHaveText("stopped");
  await page.getByRole("link", { name: "Lots" }).click();
  await user.press("A starter table");
  await user.waits();
  await page.goBack();
  await expect(user.answer.locator(".lc-status")).toHaveText("stopped");
  const { total_cost, lower_bound, plan } = JSON.parse(`${await user.download("JSON")}`);
  expect([total_cost > lower_bound, plan.length]).toEqual([true, 990]);
});

test("a stop holds even if the run has hardly begun", async ({ user, page }) => {
  await beginLongSearch(user);
  await page.evaluate(async () => {
    const field = Object.assign(document.querySelector("#field-max_depots"), { value: "11" });
    field.dispatchEvent(new Event("input"));
    await new Promise((drawn) => setTimeout(drawn, 100));
    document.querySelector<HTMLElement>(".progress button").click();
  });
  await expect(user.answer.locator(".lc-status")).toHaveText("stopped");
});

test("a change of the settings ends the search under way", async ({ user }) => {
  await beginLongSearch(user);
  await user.set("Max depots", "1");
  await expect(user.answer.locator(".lc-status")).toHaveText("infeasible");
});

test("where the engine cannot pause, a run can still be cancelled", async ({ user, page }) => {
  const without = "delete WebAssembly.Suspending; delete WebAssembly.promising;";
  await page.addInitScript(`${without}
    const Real = Blob;
    Blob = class extends Real {
      constructor(parts, options) { super(options?.type === "text/javascript" ? ["${without}", ...parts] : parts, options); }
    };`);
  await beginLongSearch(user);
  await user.press("Cancel");
  await expect(user.answer.getByRole("alert")).toContainText("“Time limit”");
  await user.set("Time limit", "0.5");
  await expect(user.answer.locator(".lc-status")).toHaveText("stopped");
});
