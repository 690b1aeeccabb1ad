import { defineConfig } from "@playwright/test";
import { launchOptions } from "./chromium.js";

export default defineConfig({
  testDir: "tests",
  timeout: 300_000,
  expect: { timeout: 60_000 },
  workers: 1,
  reporter: "list",
  use: {
    launchOptions,
    actionTimeout: 60_000,
    permissions: ["clipboard-read", "clipboard-write"],
  },
});
