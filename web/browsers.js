// How the tests and the benchmark start browsers: those that CHROMIUM and FIREFOX name, or else those on PATH.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** @type {(...names: string[]) => string} */
const onPath = (...names) => {
  const search = names.map((name) => `command -v ${name}`).join(" || ");
  return spawnSync("sh", ["-c", search], { encoding: "utf8" }).stdout.trim() || `${names[0]}`;
};

/** @type {import("@playwright/test").LaunchOptions} */
export const CHROMIUM = { executablePath: process.env.CHROMIUM ?? onPath("chromium") };

/**
 * The Firefox that users have, driven by WebDriver BiDi. Playwright is held at 1.64 for it, since later ones send a
 * command that Firefox 157 does not know.
 *
 * @type {import("@playwright/test").LaunchOptions}
 */
export const FIREFOX = {
  channel: "moz-firefox",
  executablePath: process.env.FIREFOX ?? onPath("firefox", "firefox-esr"),
  downloadsPath: fileURLToPath(new URL("test-results/downloads", import.meta.url)),
  // The panel of downloads would take the focus from the page.
  firefoxUserPrefs: { "dom.events.testing.asyncClipboard": true, "browser.download.alwaysOpenPanel": false },
};
