/** What-ifs, variants, and studies that are saved and opened again. */

import { expect, test, type User, withoutWording } from "./user";
import { workbook } from "./workbook";

const offers = (price: number): string => `source,Rate X,capacity\nAcme,${price},6\nBolton,5,100\n`;

/** Six at 3 and four at 5. */
async function setUp(user: User): Promise<void> {
  await user.open("allocate");
  await user.give("offers.csv", offers(3));
  await user.take("Rate X", "Unit cost");
  await user.set("Quantity", "10");
  await user.seesTotal("38.00");
}

async function keep(user: User, name: string): Promise<void> {
  await user.press("Keep as a variant");
  await expect(user.page.getByLabel(/^Name of variant/).last()).toBeFocused();
  await user.page.keyboard.type(name);
}

/** Expects these scenarios, the base first, each with its total cost. */
async function compares(user: User, costs: Record<string, string>): Promise<void> {
  const cells = user.page.locator("[aria-busy=false] .lc-scenarios td:nth-child(odd)");
  await expect(cells).toHaveText(Object.entries(costs).flat());
}

async function isAsTheCommand(user: User, command: string): Promise<void> {
  const { stdout, stderr } = user.shell(`${command} --format json`);
  expect(withoutWording(await user.download("JSON")), stderr).toBe(withoutWording(stdout));
}

test("a column is scaled and set, and a name left out", async ({ user, page }) => {
  await setUp(user);
  await user.whatIf("Scale", "unit_cost", "+20%");
  await user.seesTotal("45.60");
  await expect(page.locator(".what-if")).toContainText("20% more");
  await user.whatIf("Set", "capacity", "10");
  await user.seesTotal("36.00");
  await user.whatIf("Without", "source", "Acme");
  await user.seesTotal("60.00");
  const command = await user.copiedCommand();
  expect(command).toContain("--scale unit_cost=+20% --set capacity=10 --without source=Acme");
  await isAsTheCommand(user, command);
  await user.press("Remove Set 2");
  await page.getByLabel("Value of Without 2").fill("Acne");
  await expect(user.answer.getByRole("alert")).toContainText('did you mean "Acme"?');
  await user.press("Go to Without");
  await expect(page.getByLabel("Value of Without 2")).toBeFocused();
});

test("of several what-ifs, the one at fault is marked, and the one in doubt is answered", async ({ user, page }) => {
  await setUp(user);
  await user.whatIf("Scale", "capacity", "50%");
  await user.whatIf("Scale", "unit_cost", "lots");
  await expect(page.getByLabel("Value of Scale 2")).toHaveAttribute("aria-invalid", "true");
  await expect(page.getByLabel("Value of Scale 1")).toHaveAttribute("aria-invalid", "false");
  await page.getByLabel("Value of Scale 2").fill("120");
  await user.press("It is 120%");
  await expect(page.getByLabel("Value of Scale 2")).toHaveValue("120%");
  await user.seesTotal("52.80");
});

test("an answer is kept, compared with the next, and brought back", async ({ user }) => {
  await setUp(user);
  await keep(user, "today");
  await user.whatIf("Without", "source", "Acme");
  await compares(user, { base: "50.00", today: "38.00" });
  await expect(user.page.getByRole("region", { name: "Variants" })).toContainText("Unlike the form: with source Acme.");
  await expect(user.answer).toContainText("today (with every source) costs 12.00 (24.0%) less");
  await user.showList("Changes");
  await expect(user.column(2)).toHaveText(["Acme", "Bolton"]);
  expect(`${await user.download("CSV")}`).toContain("today,,Acme,0,6");
  expect(`${await user.download("Report")}`).toContain("lc-scenarios");
  await user.save("Save study");
  await isAsTheCommand(user, await user.copiedCommand());
  await keep(user, "no Acme");
  await user.press("Restore today");
  await compares(user, { base: "38.00", "no Acme": "50.00" });
});

test("a kept variant stays as it was, whatever happens to the form", async ({ user }) => {
  await setUp(user);
  await user.whatIf("Set", "multiple", "1");
  await user.seesTotal("38.00");
  await keep(user, "before");
  await user.drop({ "offers.csv": offers(4) });
  await compares(user, { base: "44.00", before: "38.00" });
  await user.set("Quantity", "20");
  await user.set("Multiple", "4");
  await user.take("capacity", "Ignore");
  await compares(user, { base: "80.00", before: "38.00" });
  await user.press("+ Sellers");
  await user.paste("seller,delivery_fee\nAcme,1\n");
  await compares(user, { base: "81.00", before: "38.00" });
  const study = await user.save("Save study");
  await user.save("Save earlier-offers.csv");
  await user.save("Save pasted-sellers.tsv");
  await isAsTheCommand(user, `leastcost run ${study}`);
});

test("a study is opened next week beside new files", async ({ user, page }) => {
  await setUp(user);
  await user.press("+ Sellers");
  await user.give("terms.xlsx", workbook({ Fees: "seller,delivery_fee\nAcme,1" }));
  await user.seesTotal("39.00");
  await keep(user, "usual");
  await user.whatIf("Scale", "quantity", "2");
  await compares(user, { base: "89.00", usual: "39.00" });
  const study = await user.save("Save study");

  await user.open();
  await page.locator(".resume input").setInputFiles(`${user.folder}/${study}`);
  await expect(page.getByRole("region", { name: "The study needs its files" })).toContainText("terms.xlsx is wanted");
  await user.drop({ "offers 2027-03-08.csv": offers(4) });
  await expect(page.getByRole("region", { name: "The study needs its files" })).not.toContainText("offers");
  await user.drop({ "terms (1).xlsx": workbook({ Fees: "seller,delivery_fee\nAcme,2" }) });
  await compares(user, { base: "96.00", usual: "46.00" });
  await isAsTheCommand(user, `leastcost run ${await user.save("Save study")}`);
});

test("a study is offered the file that is open already, and opening it can be undone", async ({ user, page }) => {
  await setUp(user);
  const study = await user.save("Save study");
  await user.open("allocate");
  await user.give("monday.csv", offers(4));
  await page.locator(".heading input[type=file]").setInputFiles(`${user.folder}/${study}`);
  await user.press("Use monday.csv for offers.csv");
  await user.seesTotal("44.00");
  await user.press("Undo");
  await user.press("Undo");
  await expect(user.tab("Table")).toContainText("monday.csv");
  await expect(user.field("Quantity")).toHaveValue("");
});

test("a study that was written by hand loses no keyword", async ({ user }) => {
  const study = `format = 1
planner = "allocate"
table = "book.xlsx"
sheet = "Mar"
sellers = "terms.csv"
quantity = 10
columns = { unit_cost = "Rate X" }
ignore = ["ZQ7"]
keep = ["Note"]
header = ["sellers:first"]
decimal = "point"
set = { multiple = 1 }
scale = { unit_cost = "110%" }
without = { source = ["Old", "Older"] }
sweep = "quantity=8:12:2"
time_limit = "2min"
gap = 0.005
memory_limit = "8GB"
threads = 2
list = "changes"

[scenarios."April, dearer"]
sheet = "Apr"
scale = { unit_cost = 1.5 }

[scenarios.free]
sellers = ""
`;
  const sheet = (rate: number): string =>
    `source,Rate X,capacity,ZQ7,Note\nAcme,${rate},6,4,a\nBolton,5,100,9,b\nOld,1,1,1,c\nOlder,1,1,2,d`;
  await user.open("lots");
  await user.drop({
    "weekly.toml": study,
    "book.xlsx": workbook({ Mar: sheet(3), Apr: sheet(4) }),
    "terms.csv": "seller,delivery_fee\nAcme,1\n",
  });
  await compares(user, { base: "42.80", "April, dearer": "67.00", free: "41.80" });
  const before = JSON.parse(user.shell("leastcost run weekly.toml --format json").stdout);
  expect(await user.save("Save study")).toBe("weekly.toml");
  const after = JSON.parse(user.shell("leastcost run weekly.toml --format json").stdout);
  for (const key of ["scenarios", "changes", "sweep", "plan"]) expect(after[key]).toEqual(before[key]);
  const keywords = (text: string): string[] => (text.match(/^(\w+(?= =)|\[.*)/gm) ?? []).sort();
  // A sheet is saved as part of its table's name.
  expect(keywords(`${user.read("weekly.toml")}`)).toEqual(
    keywords(study.replace('sheet = "Mar"', "").replace("sheet", "table")),
  );
  expect(`${user.read("weekly.toml")}`).toMatch(/memory_limit = "8GB"\ngap = "0.5%"\nthreads = 2/);
});

test("a study's folders are kept, and a scenario's own file is asked for", async ({ user, page }) => {
  const study = (other: string): string =>
    `format = 1\nplanner = "allocate"\ntable = "examples/quotes.csv"\n\n[scenarios.other]\ntable = "${other}"\n`;
  await user.open();
  await user.drop({ "s.toml": study("old.csv"), "quotes.csv": user.read("examples/quotes.csv") });
  await expect(page.getByRole("region", { name: "The study needs its files" })).toContainText("old.csv is wanted");
  await user.drop({ "any.csv": "source,unit_cost,quantity\nA,3,7\n" });
  await user.press("Use any.csv for old.csv");
  await compares(user, { base: "458.00", other: "21.00" });
  await user.save("Save study");
  expect(`${user.read("s.toml")}`).toBe(study("any.csv"));
});

test("a study that cannot be read says why, and the work stays", async ({ user, page }) => {
  await setUp(user);
  const head = 'planner = "allocate"\ntable = "offers.csv"\n';
  await user.drop({ "s.toml": `format = 1\n${head}quantty = 3\n` });
  await expect(page.getByRole("alert")).toContainText('s.toml: line 4: a study of allocate has no key "quantty"');
  await user.drop({ "s.toml": `format = 2\n${head}` });
  await expect(page.getByRole("alert")).toContainText("a later leastcost");
  await user.seesTotal("38.00");
});

test("a fault in a scenario leads to that, and not to the form", async ({ user }) => {
  const study = 'format = 1\nplanner = "allocate"\ntable = "q.csv"\n[scenarios."<i>x</i>"]\nmultiple = "many"\n';
  await user.open();
  await user.drop({ "s.toml": study, "q.csv": user.read("examples/quotes.csv") });
  await expect(user.answer.getByRole("alert")).toContainText("Restore the variant “<i>x</i>”");
  await expect(user.field("Multiple")).toHaveAttribute("aria-invalid", "false");
  await user.press("Restore <i>x</i>");
  await expect(user.field("Multiple")).toHaveValue("many");
});

test("a variant's name must be its own", async ({ user, page }) => {
  await setUp(user);
  await keep(user, "base");
  await expect(user.answer.getByRole("alert")).toContainText("The name “base” is taken");
  await expect(page.getByLabel("Name of variant 1")).toHaveAttribute("aria-invalid", "true");
  await user.press("Save study");
  await expect(user.notice).toContainText("The study is not saved");
});
