/** An answer is about the tables that the user thinks it is, and no work is lost without a word. */

import { expect, test, type User } from "./user";
import { workbook } from "./workbook";

const quotes = (price: number): string => `item,source,price,quantity\nBolt,North,${price},10\nNut,North,1,5`;
const terms = (fee: number): string => `seller,delivery_fee\nNorth,${fee}`;
const month = (rate: number): string => `source,Rate X,quantity\nA,${rate},10`;

async function readTwoSheets(user: User): Promise<void> {
  await user.open("allocate");
  await user.give("quotes.xlsx", workbook({ Quotes: quotes(2), Terms: terms(7) }));
  await user.doubts.getByRole("button", { name: /sellers/i }).click();
  await user.seesTotal("32.00");
}

async function readMarch(user: User): Promise<void> {
  await user.open("allocate");
  await user.give("months.xlsx", workbook({ Feb: "source,unit_cost,quantity\nA,2,10", Mar: month(3) }));
  await user.page.getByRole("combobox", { name: "Sheet" }).selectOption("Mar");
  await user.take("Rate X", "Unit cost");
  await user.seesTotal("30.00");
}

for (const [name, tab] of [
  ["quotes (1).xlsx", "Table"],
  ["quotes (1).xlsx", "Sellers"],
  ["week 12.xlsx", "Table"],
] as const) {
  test(`${name}, dropped on the tab ${tab}, renews both sheets of a workbook`, async ({ user }) => {
    await readTwoSheets(user);
    await expect(user.tab("Sellers")).toContainText("quotes.xlsx › Terms");
    await user.tab(tab).click();
    await user.drop({ [name]: workbook({ Quotes: quotes(3), Terms: terms(70) }) });
    await user.seesTotal("105.00");
    await expect(user.tab("Table")).toContainText(`${name} › Quotes`);
    await expect(user.tab("Sellers")).toContainText(`${name} › Terms`);
  });
}

test("a table that stays behind in the old workbook is named", async ({ user }) => {
  await readTwoSheets(user);
  await user.drop({ "new.csv": quotes(3) });
  await user.seesTotal("42.00");
  await expect(user.notice).toContainText("“Sellers” is still read from quotes.xlsx");
});

test("a corrected workbook keeps the sheet and the choice of column", async ({ user }) => {
  await readMarch(user);
  await user.drop({ "months (1).xlsx": workbook({ Feb: "source,unit_cost,quantity\nA,2,10", Mar: month(4) }) });
  await user.seesTotal("40.00");
  await expect(user.tab("Table")).toContainText("months (1).xlsx › Mar");
  await expect(user.menu("Rate X")).toHaveValue("unit_cost");
});

test("a workbook that lacks the chosen sheet gives no plan from another", async ({ user }) => {
  await readMarch(user);
  await user.drop({ "months.xlsx": workbook({ Feb: "source,unit_cost,quantity\nA,2,10", Notes: "Ask,again" }) });
  await expect(user.answer.getByRole("alert")).toContainText("Mar");
  await expect(user.answer.locator(".lc-status")).toHaveCount(0);
});

test("the user's own table starts clean after an example", async ({ user, page }) => {
  await user.open("lots");
  await user.press("Purchase orders from a forecast");
  await expect(user.answer.locator(".lc-status")).toHaveText("optimal");
  await user.press("Replace");
  await user.paste("item,2027-03-01,2027-03-08\nTea,10,20\n");
  await expect(user.doubts).toContainText(/order cost/i);
  await expect(page.getByRole("button", { name: "+ Items" })).toBeVisible();
  await expect(user.field("Holding rate")).toHaveValue("");
  await expect(user.answer.locator(".lc-status")).toHaveCount(0);
});

test("a paste on the wrong tab is undone", async ({ user }) => {
  await readMarch(user);
  await user.paste(terms(7));
  await expect(user.notice).toContainText("pasted.tsv has taken the place of months.xlsx");
  await user.waits();
  await user.press("Undo this");
  await user.seesTotal("30.00");
  await expect(user.menu("Rate X")).toHaveValue("unit_cost");
  await user.press("Redo");
  await expect(user.tab("Table")).toContainText("pasted.tsv");
});

test("a choice outlasts a look at another sheet", async ({ user, page }) => {
  await readMarch(user);
  await page.getByRole("combobox", { name: "Sheet" }).selectOption("Feb");
  await user.seesTotal("20.00");
  await expect(page.getByRole("list", { name: "Other choices" })).toContainText("this table has no such header");
  await page.getByRole("combobox", { name: "Sheet" }).selectOption("Mar");
  await user.seesTotal("30.00");
});

test("going down a column's menu takes no choice from the other columns", async ({ user, page }) => {
  await user.open("allocate");
  await user.give("offers.csv", "Who,Rate X,quantity,ZQ7\nA,3,10,4\nB,5,,90\n");
  await user.take("Who", "Source");
  await user.take("Rate X", "Unit cost");
  await user.take("ZQ7", "Ignore");
  await user.seesTotal("30.00");
  const count = await user.menu("ZQ7").locator("option").count();
  await user.menu("ZQ7").focus();
  for (let presses = 0; presses < count; presses++) await page.keyboard.press("ArrowDown");
  await expect(user.menu("ZQ7")).not.toHaveValue(" ignore");
  await user.take("ZQ7", "Capacity");
  await user.seesTotal("42.00");
  await expect(user.menu("Who")).toHaveValue("source");
  await expect(user.menu("Rate X")).toHaveValue("unit_cost");
});

test("the page stores nothing, and says so", async ({ user, page, context }) => {
  await readMarch(user);
  await expect(page.getByRole("banner")).toContainText("Nothing is sent or stored");
  const stored = await page.evaluate(async () => [
    localStorage.length,
    sessionStorage.length,
    await indexedDB.databases(),
  ]);
  expect([...stored, await context.cookies()]).toEqual([0, 0, [], []]);
});

test("it asks before work is lost, unless that is an example or is saved", async ({ user, page }) => {
  const asksOnLeaving = (): Promise<boolean> =>
    page.evaluate(() => !window.dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await user.open("allocate");
  await user.press("A starter table");
  expect(await asksOnLeaving()).toBe(false);
  await readMarch(user);
  await page.getByRole("link", { name: "Lots" }).click();
  expect(await asksOnLeaving()).toBe(true);
  await page.getByRole("link", { name: "Allocate" }).click();
  await user.press("Start over");
  await user.press("Go back");
  await user.seesTotal("30.00");
  await user.save("Save study");
  expect(await asksOnLeaving()).toBe(false);
  await user.set("Multiple", "2");
  await user.press("Start over");
  await user.press("Forget it");
  await expect(user.chooser).toHaveCount(1);
  expect(await asksOnLeaving()).toBe(false);
});

test("pasted cells count as unsaved until their file is saved too", async ({ user, page }) => {
  await user.open("allocate");
  await user.paste("source,unit_cost,quantity\nA,3,7\n");
  await user.seesTotal("21.00");
  const study = await user.save("Save study");
  await user.press("Start over");
  await user.press("Go back");
  await user.save("Save pasted.tsv");
  expect(user.shell(`leastcost run ${study}`).stdout).toContain("21.00");
  await user.press("Start over");
  await expect(page.getByText("Drop a file here")).toBeVisible();
});
