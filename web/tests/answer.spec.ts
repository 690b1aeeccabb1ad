/** The lists, the downloads, sweeps, the map, and the words of an answer. */

import { expect, test } from "./user";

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
    expect(`${await user.download(format)}`).toBe(`${user.read(name)}`);
  }
  expect((await user.download("Excel")).equals(user.read("plan.xlsx"))).toBe(true);
});

for (const [planner, tab, table] of [
  ["allocate", "Items", "item,source,unit_cost,quantity\nBolt,A,3,7\nNut,A,1,2\n"],
  ["depots", "Routes", "route,x,y,quantity,build_cost\nEast,0,0,1,5\nWest,1,1,1,6\n"],
] as const) {
  test(`the groups of ${planner} are called ${tab}, and CSV holds that list`, async ({ user, page }) => {
    await user.open(planner);
    await user.give("table.csv", table);
    await user.showList(tab);
    await expect(page.getByRole("button", { name: `+ ${tab}` })).toBeVisible();
    await expect(page.locator("main")).not.toContainText("Groups");
    expect(await user.save("Download CSV")).toBe(`table-${tab.toLowerCase()}.csv`);
    const { stdout } = user.shell(`leastcost ${planner} table.csv --list groups --format csv`);
    expect(stdout).toContain("total_cost");
    expect(`${user.read(`table-${tab.toLowerCase()}.csv`)}`).toBe(stdout);
  });
}

test("a sweep of a share asks what bare numbers mean, and its list stands by its curve", async ({ user, page }) => {
  await user.open("lots");
  await user.press("Purchase orders from a forecast");
  await user.set("Sweep", "holding_rate");
  await user.set("From", "10");
  await user.set("To", "50");
  await expect(user.doubts).toContainText("10 to 50 could mean 10% to 50%");
  await user.set("Step", "20");
  await user.press("It is 10% to 50%");
  await expect(user.field("To")).toHaveValue("50%");
  await expect(page.locator(".sweep .leastcost:has(figure) + .listing td:first-child")).toHaveText([
    "0.1",
    "0.3",
    "0.5",
  ]);
  expect(`${user.read(await user.save("Download the sweep as CSV"))}`).toContain("\n0.3,optimal,");
});

test("a sweep's missing and bad fields are marked", async ({ user, page }) => {
  const marked = page.locator(".field:has([aria-invalid=true]) label");
  await user.open("depots");
  await user.press("Bakeries on a map");
  await user.set("Sweep", "max_depots");
  await expect(marked).toHaveText(["From", "To"]);
  await user.set("From", "2");
  await user.set("To", "many");
  await expect(marked).toHaveText(["To"]);
  await user.set("To", "4x");
  await expect(user.answer.getByRole("alert")).toContainText('"4x"');
  await expect(marked).toHaveText(["To"]);
  await user.set("To", "4");
  await user.set("Step", "0");
  await expect(marked).toHaveText(["Step"]);
});

test("no raw name of a setting is shown", async ({ user, page }) => {
  const isInWords = async (): Promise<void> => {
    await user.waits();
    const text = await page.evaluate(() => {
      const main = document.querySelector("main")?.cloneNode(true) as HTMLElement;
      for (const own of main.querySelectorAll(".cells bdi, .command")) own.remove();
      return main.textContent;
    });
    // The user's headers are quoted.
    expect(text?.replace(/".*?"|“.*?”/g, "").match(/\S*[a-z]_[a-z]\S*/gi)).toBeNull();
  };
  for (const planner of ["deadlines", "lots", "allocate", "depots"]) {
    await user.open(planner);
    await page.locator(".start > .buttons > button").first().click();
    await isInWords();
  }
  for (const value of ["1", "2.5"]) {
    await user.set("Max depots", value);
    await isInWords();
  }
  await user.set("Max depots", "");
  await user.set("Sweep", "max_depots");
  await user.set("From", "1");
  await user.set("To", "4");
  await expect(page.locator(".sweep")).toBeVisible();
  await isInWords();
});

test("a name of the user's keeps its underscore", async ({ user }) => {
  await user.open("allocate");
  await user.give("unit_cost.csv", "source,unit_cost,quantity\nNorth_2,3,7\n");
  await expect(user.answer.locator(".leastcost").first()).toContainText("North_2");
  await expect(user.answer.locator(".leastcost").last()).toContainText("unit_cost.csv");
});

test("on a phone a map's names can be read, and a site's is reached by a tap or a key", async ({ user, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await user.open("depots");
  await user.press("Bakeries on a map");
  const name = page.locator(".lc-name").first();
  expect((await name.boundingBox())?.height).toBeGreaterThanOrEqual(13);
  await expect(name).toHaveCSS("font-size", "13px");
  const tip = (site: string) => page.locator(".lc-map label bdi", { hasText: site });
  await expect(tip("Harrogate")).not.toHaveCSS("clip-path", "none");
  await page.getByRole("radio", { name: /^Harrogate/ }).click();
  await page.mouse.move(0, 0);
  await expect(tip("Harrogate")).toHaveCSS("clip-path", "none");
  await page.keyboard.press("ArrowRight");
  await expect(tip("Scarborough")).toHaveCSS("clip-path", "none");
  await expect(tip("Scarborough")).toBeInViewport({ ratio: 1 });
  await expect(tip("Harrogate")).not.toHaveCSS("clip-path", "none");
});
