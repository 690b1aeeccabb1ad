/** A user of the page, which is opened from a copy in a folder of its own. No test may see a request or an error. */

import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { downloadOf } from "./downloads";

export { expect };
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMANDS = process.env.LEASTCOST_COMMANDS ?? join(ROOT, "target/release");
export const FIXTURES = join(ROOT, "crates/leastcost-cli/tests/fixtures");

export const label = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1).replace(/[-_]/g, " ");

export class User {
  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  get answer(): Locator {
    return this.page.getByRole("region", { name: "Answer" });
  }

  get doubts(): Locator {
    return this.page.getByRole("region", { name: /before planning$/ });
  }

  /** What the page says of the last thing done. */
  get notice(): Locator {
    return this.page.locator(".notice");
  }

  get chooser(): Locator {
    return this.page.locator(".drop input[type=file]");
  }

  /** That of a table that is there. */
  tab(name: string): Locator {
    return this.page.locator(".tables .tabs > button", { has: this.page.getByText(name, { exact: true }) });
  }

  field(name: string): Locator {
    return this.page.getByRole("region", { name: "Settings" }).getByLabel(name, { exact: true });
  }

  menu(header: string): Locator {
    return this.page.getByLabel(`Meaning of ${header}`, { exact: true });
  }

  /** The cells of the list that is shown, column by column. */
  column(index: number): Locator {
    return this.page.locator(`.result > .listing tbody td:nth-child(${index + 1})`);
  }

  /** Opens the page anew, in place of whatever it held. */
  async open(planner = ""): Promise<void> {
    await this.page.evaluate(() => {
      window.onbeforeunload = null;
    });
    await this.page.goto("about:blank");
    await this.page.goto(`${pathToFileURL(join(this.folder, "leastcost.html"))}#${planner}`);
    await expect(this.page.getByRole("heading", { level: 1 })).toBeVisible();
  }

  /** Puts this code before that of each worker, in the pages that are opened from now on. */
  async beginWorkersWith(code: string): Promise<void> {
    await this.page.addInitScript((code) => {
      window.Blob = class extends Blob {
        constructor(parts: BlobPart[] = [], options?: BlobPropertyBag) {
          super(options?.type === "text/javascript" ? [code, ...parts] : parts, options);
        }
      };
    }, code);
  }

  /** Makes the browser one without JavaScript Promise Integration. */
  async forbidPausing(): Promise<void> {
    const code = "delete WebAssembly.Suspending; delete WebAssembly.promising;";
    await this.page.addInitScript(code);
    await this.beginWorkersWith(code);
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  showList(name: string): Promise<void> {
    return this.answer.getByRole("button", { name: new RegExp(`^${name} [\\d,]+$`) }).click();
  }

  write(name: string, content: string | Buffer): void {
    writeFileSync(join(this.folder, name), content);
  }

  read(name: string): Buffer {
    return readFileSync(join(this.folder, name));
  }

  /** Chooses a file of the folder, which is written first if there is `content`. */
  async give(name: string, content?: string | Buffer): Promise<void> {
    if (content !== undefined) this.write(name, content);
    await this.chooser.setInputFiles(join(this.folder, name));
    await expect(this.page.locator(".caption")).toContainText(basename(name));
    await expect(this.chooser).toHaveCount(0);
  }

  /** Drops files, which are written to the folder too. */
  async drop(files: Record<string, string | Buffer>): Promise<void> {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    const sent = Object.keys(files).map((name) => ({ name, bytes: [...this.read(name)] }));
    await this.page.evaluate((sent) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of sent) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, sent);
  }

  async paste(text: string): Promise<void> {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.page.keyboard.press("ControlOrMeta+V");
  }

  async set(name: string, value = ""): Promise<void> {
    const field = this.field(name);
    // This waits for the form, which comes only once a file is read.
    const type = await field.evaluate((element: HTMLInputElement) => element.type);
    if (await field.isHidden()) await field.locator("xpath=ancestor::details/summary").click();
    await (type === "checkbox" ? field.check() : type === "text" ? field.fill(value) : field.selectOption(value));
  }

  async whatIf(kind: string, column: string, value: string): Promise<void> {
    await this.press(`+ ${kind}`);
    const row = this.page.locator(".what-if").last();
    await row.locator("select").selectOption(column);
    await row.locator("input").fill(value);
  }

  async take(header: string, meaning: string): Promise<void> {
    await this.menu(header).selectOption({ label: meaning });
  }

  async waits(): Promise<void> {
    await expect(this.answer).toHaveAttribute("aria-busy", "false");
  }

  /** Expects this as the answer's total, and no run under way. */
  async seesTotal(total: string): Promise<void> {
    await expect(this.page.locator("[aria-busy=false] .lc-amounts b").first()).toHaveText(total);
  }

  /** Presses a button, and gives the name of the file that it puts in the folder. */
  async save(button: string): Promise<string> {
    const { name, path } = await downloadOf(this.page, () => this.press(button));
    this.write(name, readFileSync(path));
    return name;
  }

  async download(format: string): Promise<Buffer> {
    await this.waits();
    return this.read(await this.save(`Download ${format}`));
  }

  async copiedCommand(): Promise<string> {
    await this.waits();
    await this.press("Copy command");
    await expect(this.answer).toContainText("The command is copied");
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  shell(line: string, commands = COMMANDS): SpawnSyncReturns<string> {
    const env = { ...process.env, PATH: `${commands}:${process.env.PATH}` };
    return spawnSync("sh", ["-c", line], { cwd: this.folder, env, encoding: "utf8", maxBuffer: 1 << 28 });
  }
}

/** A result in JSON, less the sentences that each face words in its own way. Its numbers keep all their digits. */
export function withoutWording(json: string | Buffer): string {
  const lines = json.toString().replace(/"(reason|message)": "(\\.|[^"\\])*"/g, '"$1": ""');
  return lines.replace(/\n {2}".*"/g, '\n  ""');
}

export const test = base.extend<{ user: User }>({
  user: async ({ page }, use, info) => {
    const [folder, troubles] = [info.outputPath(), [] as string[]];
    mkdirSync(folder, { recursive: true });
    copyFileSync(join(ROOT, "target/dist/leastcost.html"), join(folder, "leastcost.html"));
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    page.on("pageerror", (error) => troubles.push(String(error)));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("request", (request) => /^blob:|leastcost\.html/.test(request.url()) || troubles.push(request.url()));
    await use(new User(page, folder));
    // Firefox logs this for a worker that is ended in the middle of a run.
    expect(troubles.filter((trouble) => trouble !== "uncaught exception: undefined")).toEqual([]);
  },
});
