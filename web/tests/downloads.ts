/** Catches the file that an action downloads. */

import { mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import { FIREFOX } from "../browsers.js";

interface Download {
  name: string;
  path: string;
}

export async function downloadOf(page: Page, action: () => Promise<void>): Promise<Download> {
  if (page.context().browser()?.browserType().name() === "firefox") return fromFolder(action);
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), path: await download.path() };
}

/** Playwright is not told of a blob that Firefox saves. Until the file is whole, it is empty or ends in ".part". */
async function fromFolder(action: () => Promise<void>): Promise<Download> {
  const folder = `${FIREFOX.downloadsPath}`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  await action();
  const isWhole = (name: string): boolean => !name.endsWith(".part") && statSync(join(folder, name)).size > 0;
  await expect(() => expect(readdirSync(folder).map(isWhole)).toEqual([true])).toPass({ timeout: 60_000 });
  const [name = ""] = readdirSync(folder);
  return { name, path: join(folder, name) };
}
