// `node bench.js PLANNER FILE [SETTING=VALUE]...` uses the page in a new browser, and prints its times as JSON.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { CHROMIUM } from "./browsers.js";

const [planner, file, ...settings] = process.argv.slice(2);
const browser = await chromium.launch(CHROMIUM);
const page = await browser.newPage();
// The page logs the time until its first screen, and then that from each request until the answer is in it.
await page.addInitScript(() => {
  const post = Worker.prototype.postMessage;
  let [awaited, since] = ["h1", 0];
  Worker.prototype.postMessage = function (message) {
    if (message.call === "solve") [awaited, since] = ["[aria-busy=false] .lc-status", performance.now()];
    post.call(this, message);
  };
  new MutationObserver(() => {
    if (!awaited || !document.querySelector(awaited)) return;
    console.log(performance.now() - since);
    awaited = "";
  }).observe(document, { subtree: true, childList: true, attributes: true });
});

/** @type {(action: () => Promise<unknown>) => Promise<number>} */
const timed = async (action) =>
  Number((await Promise.all([page.waitForEvent("console", { timeout: 0 }), action()]))[0].text());

const ready = await timed(() => page.goto(new URL(`../target/dist/leastcost.html#${planner}`, import.meta.url).href));
// The settings are made beside an empty table, so that the real one is first read in the run that is timed.
const chooser = page.locator(".drop input[type=file]");
await chooser.setInputFiles({ name: "empty.csv", mimeType: "text/csv", buffer: Buffer.from("") });
await page.getByText("More settings").click();
for (const [name, value = ""] of settings.map((each) => each.split("="))) await page.fill(`#field-${name}`, value);
await page.getByRole("button", { name: "Replace" }).click();
// A person takes at least this long to find the file, and the browser's own start is then over.
await page.waitForTimeout(2000);
const first = await timed(() => chooser.setInputFiles(`${file}`));
await page.getByText("Limits", { exact: true }).click();
await page.waitForTimeout(1000);
const again = await timed(() => page.fill("#field-time_limit", "61"));

const [download] = await Promise.all([page.waitForEvent("download"), page.getByLabel("Download JSON").click()]);
const { total_cost } = JSON.parse(readFileSync(await download.path(), "utf8"));
console.log(JSON.stringify({ ready, first, again, total_cost }));
await browser.close();
