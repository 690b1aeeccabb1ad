/** The policy, a static host, the keyboard, a screen reader's rules, a phone, and light and dark. */

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { expect, ROOT, test } from "./user";

test("from a static host it works, and may ask that host for nothing", async ({ page, browserName }) => {
  const asked: unknown[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("content-type", "text/html").end(readFileSync(join(ROOT, "target/dist/leastcost.html")));
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const origin = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  await page.goto(`${origin}/#allocate`);
  await page.getByRole("button", { name: "A basket" }).click();
  await expect(page.getByText("No cheaper plan exists")).toBeVisible();
  const attempt = (url: string) =>
    fetch(url).then(
      () => "sent",
      () => "refused",
    );
  expect(await page.evaluate(attempt, `${origin}/page`)).toBe("refused");
  // Playwright reaches into no worker of Firefox.
  if (browserName === "chromium")
    expect(await page.workers()[0]?.evaluate(attempt, `${origin}/worker`)).toBe("refused");
  server.close();
  expect(asked).toEqual(["/"]);
});

test("the keyboard alone gets to an answer", async ({ user, page }) => {
  const tabTo = async (name: RegExp) => {
    for (
      let presses = 0;
      !name.test(await page.evaluate(() => document.activeElement?.outerHTML.slice(0, 900) ?? ""));
      presses++
    ) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press("Tab");
    }
  };
  await user.open();
  await tabTo(/^<a .*Where do I build/);
  await page.keyboard.press("Enter");
  await tabTo(/^<button.*Bakeries/);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toBeFocused();
  await tabTo(/^<input.*max_depots/);
  await page.keyboard.type("1");
  await expect(page.locator("main > [role=status]")).toContainText("Infeasible");
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
] as const) {
  test(`every example is optimal, accessible and fits: ${colorScheme}, ${width} wide`, async ({ user, page }) => {
    const isSound = async () => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => [id, nodes[0]?.html, nodes[0]?.failureSummary])).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    };
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await user.open();
    await isSound();
    for (const planner of ["deadlines", "depots", "lots", "allocate"]) {
      await user.open(planner);
      await isSound();
      for (const [index, title] of (await page.locator(".start > .buttons > button").allTextContents()).entries()) {
        await user.press(title);
        await expect(user.answer.locator(".lc-status")).toHaveText("optimal");
        if (index === 0) await isSound();
        await user.press("Start over");
      }
    }
    const long = "Donaudampfschifffahrtsgesellschaft".repeat(6);
    await user.give(`${long}.csv`, `source,unit_cost,quantity,${long}\n${long},3,7,1\nB,cheap,,2\n`);
    await expect(user.answer.getByRole("alert")).toBeVisible();
    await isSound();
    await user.paste(`source,unit_cost,ZQ7,${long}\nA,3 USD,7,41\nB,4 EUR,90,17\n`);
    await expect(user.doubts).toBeVisible();
    await user.waits();
    await isSound();
    await user.paste(`item,source,unit_cost,quantity\n${long},${long},3,7\nB,${long},4,1\n`);
    await expect(user.answer).toContainText("25.00");
    await isSound();
    await user.press("Keep as a variant");
    await page.getByLabel("Name of variant 1").fill(long);
    await user.whatIf("Scale", "unit_cost", "2");
    await user.seesTotal("50.00");
    await user.save("Save study");
    await isSound();
  });
}
