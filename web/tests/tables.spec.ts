/** How tables come in, and how the page shows their reading and their faults. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, FIXTURES, ROOT, test } from "./user";

test("cells are pasted, a column is taken for another, and the answer follows the settings", async ({ user, page }) => {
  await user.open("lots");
  await user.paste("Week\tWidgets\tHolding cost (€ per year)\n1\t90\t104\n2\t120\t104\n3\t80\t104\n4\t70\t104\n");
  await user.take("Widgets", "Demand");
  await user.waits();
  await user.doubts.getByLabel("One value for all rows").fill("500");
  await user.press("Use");
  await expect(page.getByLabel("Order cost", { exact: true })).toHaveValue("500");
  await expect(user.answer).toContainText("1,380.00");
  await expect(page.locator(".unit")).toHaveText(["€ per year"]);
  await user.set("Order cost", "1");
  await expect(user.answer.locator(".lc-amounts")).toContainText("€4.00");
  await user.take("Widgets", "Ignore");
  await expect(user.answer.getByRole("alert")).toContainText("There is no demand");
});

test("a choice of meaning outlives a corrected table, but not one without that header", async ({ user, page }) => {
  await user.open("allocate");
  await user.paste("source\tRate X\tquantity\nA\t3O\t7\n");
  await user.take("Rate X", "Unit cost");
  await expect(page.locator("td.faulty")).toHaveText("3O");
  await user.paste("source\tRate X\tquantity\nA\t30\t7\n");
  await expect(user.answer).toContainText("210.00");
  await user.paste("source\tprice\tquantity\nA\t20\t7\n");
  await expect(user.answer).toContainText("140.00");
  await user.set("Multiple", "many");
  await expect(user.answer.getByRole("alert")).toContainText("“Multiple”");
  await user.press("Go to Multiple");
  await expect(page.getByLabel("Multiple", { exact: true })).toBeFocused();
  await expect(page.getByRole("cell", { name: "20", exact: true })).toBeVisible();
});

test("one header has a meaning of its own in each table, and two files of one name are told apart", async ({
  user,
}) => {
  await user.open("allocate");
  await user.give("data.csv", "item,source,price,Qty\nBolt,A,1,30\nBolt,B,2,90\n");
  await user.take("Qty", "Capacity");
  await user.press("+ Items");
  await user.give("data.csv", "item,Qty\nBolt,50\n");
  await expect(user.answer.locator(".lc-amounts")).toContainText("70.00");
  expect(await user.copiedCommand()).toContain("data.csv --groups groups-data.csv --column table:capacity=Qty");
  await user.tab("Items").click();
  await user.take("Qty", "Ignore");
  await user.set("Quantity", "40");
  expect(await user.copiedCommand()).toContain("--ignore groups:Qty");
});

test("a column of a wide table is ignored, and taken back", async ({ user }) => {
  await user.open("lots");
  await user.paste("item,2027-01,2027-02,2027-03\nTea,10,20,30\n");
  await user.set("Order cost", "1");
  await user.set("Holding cost", "1");
  await user.take("2027-03", "Ignore");
  await expect(user.answer.locator(".lc-amounts")).toContainText("2.00");
  await user.take("2027-03", "Demand");
  await expect(user.answer.locator(".lc-amounts")).toContainText("3.00");
});

test("a file that is dropped on the start page waits for its question", async ({ user, page }) => {
  await user.open();
  await user.drop({ "dropped.csv": "source,unit_cost,quantity\nA,3,7\n" });
  await expect(user.notice).toContainText("Which question is dropped.csv for?");
  await page.getByRole("link", { name: /Allocate/ }).click();
  await user.seesTotal("21.00");
});

test("a question has the focus, and takes a paste, before its first frame", async ({ user, page }) => {
  await user.open();
  const focused = await page.evaluate(async () => {
    const drawn = new Promise((done) =>
      new MutationObserver(done).observe(document.body, { childList: true, subtree: true }),
    );
    location.hash = "allocate";
    await drawn;
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "source,unit_cost,quantity\nA,3,7\n");
    document.dispatchEvent(Object.assign(new Event("paste"), { clipboardData }));
    return document.activeElement?.tagName;
  });
  expect(focused).toBe("H1");
  await expect(user.answer).toContainText("21.00");
});

test("a fault far down and far across is shown in its cell", async ({ user, page }) => {
  const weeks = Array.from({ length: 150 }, (_, week) => `W${week + 1}`);
  const rows = Array.from({ length: 3000 }, (_, item) => [
    `I${item}`,
    ...weeks.map((week) => (item === 2500 && week === "W140" ? "lots" : 5)),
  ]);
  await user.open("lots");
  await user.give("wide.csv", [["item", ...weeks], ...rows].join("\n"));
  await user.set("Order cost", "5");
  await user.set("Holding cost", "1");
  await user.waits();
  await user.press("row 2502, column “W140”");
  await expect(page.locator(":focus")).toHaveText("lots");
  await expect(page.locator(":focus")).toBeInViewport();
});

test("a workbook from the page is the plan to check, from the sheet that the user picks", async ({ user, page }) => {
  await user.open("allocate");
  await user.give("examples/quotes.csv");
  const workbook = await user.download("Excel");
  await user.press("+ Your own plan");
  await user.give("our plan.xlsx", workbook);
  await page.getByLabel("Sheet").selectOption("plan");
  await user.waits();
  await expect(user.answer.locator(".lc-amounts")).toContainText("Your plan458.00");
  expect(await user.copiedCommand()).toBe("leastcost allocate quotes.csv --check 'our plan.xlsx#plan'");
});

test("a further table comes from another sheet, and is read anew with its workbook", async ({ user, page }) => {
  // Each has the orders of a basket on one sheet, and the sellers' fees on another.
  const save = (fee: number) =>
    user.shell(
      `printf 'item,source,price,quantity,delivery_fee\\nA,North,2,5,${fee}\\nB,North,3,1,\\n' | leastcost allocate - -o book.xlsx`,
    );
  save(10);
  await user.open("allocate");
  await user.give("book.xlsx");
  await page.getByLabel("Sheet").selectOption("orders");
  await user.take("amount", "Quantity");
  await user.take("average_cost", "Unit cost");
  await user.take("cost", "Ignore");
  await user.waits();
  await user.press("+ Sellers");
  await expect(page.getByRole("button", { name: "orders", exact: true })).toHaveCount(0);
  await user.press("sellers");
  await expect(user.tab("Sellers")).toBeFocused();
  await user.press("spend: Ignore");
  await expect(user.answer.locator(".lc-amounts")).toContainText("Total cost23.00");
  save(1000);
  await user.tab("Table").click();
  await user.press("Replace");
  await user.give("book.xlsx");
  await expect(user.answer.locator(".lc-amounts")).toContainText("Total cost1,013.00");
});

test("an old workbook is read, and Parquet is refused in words", async ({ user }) => {
  await user.open("depots");
  await user.chooser.setInputFiles(join(FIXTURES, "stored/depots-1.plan.parquet"));
  await expect(user.answer.getByRole("alert")).toContainText("Parquet is left out");
  await user.press("Replace");
  await user.chooser.setInputFiles(join(FIXTURES, "sites.xls"));
  await user.set("Direction", "both");
  const { stdout } = user.shell(`leastcost depots '${FIXTURES}/sites.xls' --direction both --format csv`);
  expect(`${await user.download("CSV")}`).toBe(stdout);
});

test("users' text stays text", async ({ user, page }) => {
  const [name, header] = ["<img src=x onerror=alert(1)>", "<b>it's $(id)</b>"];
  await user.open("allocate");
  await user.give("<i>'.csv", `item,source,unit_cost,quantity,${header}\n${name},${name},3,7,${name}\nB,=1+1,2,1,x\n`);
  await user.take(header, "Keep");
  await user.waits();
  await expect(user.column(0).first()).toHaveText(name);
  await expect(page.locator("main img, main i, .tables b")).toHaveCount(0);
  const { stdout } = user.shell(`${await user.copiedCommand()} --format csv`);
  expect(stdout).toContain(header);
  await user.showList("Plan");
  expect(`${await user.download("CSV")}`).toBe(stdout);
  await user.set("Multiple", name);
  await expect(user.answer.getByRole("alert")).toContainText(name);
});

test("a limit that is no number is refused", async ({ user, page }) => {
  await user.open("depots");
  await user.press("Bakeries on a map");
  await user.set("Time limit", "1,000");
  await expect(user.answer.getByRole("alert")).toContainText("use seconds");
  await expect(page.getByLabel("Time limit")).toHaveAttribute("aria-invalid", "true");
  await user.set("Time limit", "2,5");
  await user.set("Gap", "0.7%");
  expect(await user.copiedCommand()).toContain("--time-limit 2.5 --gap 0.7%");
});

test("a schedule's durations are shown in its days", async ({ user, page }) => {
  const task = "<Task><UID>1</UID><ID>1</ID><Name>Dig</Name><Duration>PT20H0M0S</Duration></Task>";
  const head = "<StartDate>2027-03-01T08:00:00</StartDate><MinutesPerDay>480</MinutesPerDay>";
  await user.open("deadlines");
  await user.give(
    "site.xml",
    `<Project xmlns="http://schemas.microsoft.com/project">${head}<Tasks>${task}</Tasks></Project>`,
  );
  await expect(page.locator(".cells td")).toHaveText(["1", "Dig", "2.5"]);
  await expect(page.locator(".unit")).toHaveText([/working day/]);
});

test("a plan is written back into its schedule", async ({ user }) => {
  await user.open("deadlines");
  await user.give("culvert.xer", readFileSync(join(ROOT, "examples/culvert.xer")));
  await user.set("Min duration", "50%");
  await user.set("Cost per unit", "100");
  await user.seesTotal("200.00");
  user.shell("leastcost deadlines culvert.xer --min-duration 50% --cost-per-unit 100 -o own.xer");
  expect(`${await user.download("Schedule")}`).toBe(`${user.read("own.xer")}`);
});
