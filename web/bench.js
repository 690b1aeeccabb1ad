// `node bench.js PLANNER FILE [SETTING=VALUE]...` uses the page once in a new browser, and prints its times.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "./chromium.js";

const [planner, file, ...given] = process.argv.slice(2);
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage();
// It notes when the first screen is there, and how long each answer takes from its request until it is in the page.
await page.addInitScript(() => {
  const times = Object.assign(window, { ready: 0, runs: /** @type {number[]} */ ([]) });
  const post = Worker.prototype.postMessage;
  let asked = 0;
  Worker.prototype.postMessage = function (message) {
    if (message.call === "solve") asked = performance.now();
    post.call(this, message);
  };
  new MutationObserver(() => {
    if (document.querySelector("h1")) times.ready ||= performance.now();
    if (!asked || !document.querySelector("[aria-busy=false] .lc-status")) return;
    times.runs.push(performance.now() - asked);
    asked = 0;
  }).observe(document, { subtree: true, childList: true, attributes: true });
});
await page.goto(new URL(`../target/dist/leastcost.html#${planner}`, import.meta.url).href);

// The settings are made beside a small table, so that the real one is first read in the run that is timed.
await page
  .locator("input[type=file]")
  .setInputFiles({ name: "empty.csv", mimeType: "text/csv", buffer: Buffer.from("") });
await page.getByText("More settings").click();
for (const [name, value = ""] of given.map((each) => each.split("="))) await page.fill(`#field-${name}`, value);
await page.getByRole("button", { name: "Replace" }).click();
await page.locator("input[type=file]").setInputFiles(`${file}`);
const answered = page.locator("[aria-busy=false] .lc-status");
await answered.waitFor({ timeout: 0 });
await page.getByText("Limits").click();
await page.fill("#field-time_limit", "61");
await page.waitForFunction("runs.length === 2", null, { timeout: 0 });
const times = await page.evaluate("({ ready, first: runs[0], again: runs[1] })");
const [download] = await Promise.all([page.waitForEvent("download"), page.getByLabel("Download JSON").click()]);
const { status, total_cost } = JSON.parse(readFileSync(await download.path(), "utf8"));
console.log(JSON.stringify({ .../** @type {object} */ (times), status, total_cost }));
await browser.close();
