/** A browser that grants the engine 32 MiB, so that a modest table is too large. */

import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHROMIUM } from "../browsers.js";
import { expect, test } from "./user";

test.use({ launchOptions: { ...CHROMIUM, args: ["--js-flags=--wasm-max-mem-pages=512"] } });

test("the page outlives a crash of the engine", { tag: "@chromium" }, async ({ user }) => {
  await user.open("allocate");
  await user.give("large.csv", `unit_cost,capacity,quantity\n${"3,5,7\n".repeat(2_000_000)}`);
  await expect(user.answer.getByRole("alert")).toContainText("too large for this browser");
  await user.press("Replace");
  await user.give("examples/quotes.csv");
  await expect(user.answer).toContainText("458.00");
});

test("a file that no browser could take is not even read", { tag: "@chromium" }, async ({ user, page }) => {
  const path = join(user.folder, "huge.csv");
  writeFileSync(path, "");
  truncateSync(path, 3e9);
  await user.open("allocate");
  await user.chooser.setInputFiles(path);
  await expect(page.getByRole("alert")).toContainText("huge.csv is over 1 GB");
  await user.give("examples/quotes.csv");
  await expect(user.answer).toContainText("458.00");
});
