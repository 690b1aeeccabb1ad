import { defineConfig } from "@playwright/test";
import { CHROMIUM, FIREFOX } from "./browsers.js";

export default defineConfig({
  testDir: "tests",
  timeout: 300_000,
  expect: { timeout: 60_000 },
  workers: 1,
  reporter: "list",
  use: { actionTimeout: 60_000 },
  projects: [
    { name: "chromium", use: { launchOptions: CHROMIUM, permissions: ["clipboard-read", "clipboard-write"] } },
    // A test is tagged if it needs what only Chromium can be told.
    { name: "firefox", use: { browserName: "firefox", launchOptions: FIREFOX }, grepInvert: /@chromium/ },
  ],
});
