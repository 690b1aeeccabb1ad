// How the tests and the benchmark start the browser: the one that CHROMIUM names, or else `chromium` on PATH.

import { execSync } from "node:child_process";

/** @type {import("@playwright/test").LaunchOptions} */
export const launchOptions = {
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
};
