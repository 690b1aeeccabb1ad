/** Every example of the manual is entered into the page, and must give what the command gives. */

import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { COMMANDS, expect, label, ROOT, test, type User, withoutWording } from "./user";

/** Each with what it calls its groups. */
const PLANNERS: Record<string, string> = { allocate: "Items", deadlines: "Workers", depots: "Routes", lots: "Items" };
const OF_OUTPUT = ["format", "list", "o", "export", "save-study"];

/** Stands in for the command, and keeps the arguments and the input of a planner's run. */
const RECORDER = `#!/bin/sh
case $1 in ${Object.keys(PLANNERS).join("|")}) printf '%s\\0' "$@" >arguments; cat >piped.csv; exec <piped.csv; esac
exec '${COMMANDS}/leastcost' "$@"
`;

function flagsOf(words: string[]): [string, string?][] {
  const isFlag = (word = "--") => /^(--|-o$)/.test(word);
  return words.flatMap((word, at): [string, string?][] =>
    isFlag(word) ? [[word.replace(/^-+/, ""), isFlag(words[at + 1]) ? undefined : words[at + 1]]] : [],
  );
}

async function enter(user: User, planner: string, file: string, flags: [string, string?][]): Promise<void> {
  await user.open(planner);
  await user.give(file);
  for (const [name, value = ""] of flags) {
    const [key = "", rest = ""] = value.split("=");
    if (name === "ignore" || name === "keep") {
      await user.take(value, label(name));
    } else if (name === "column") {
      await user.take(rest, label(key));
    } else if (name === "exchange") {
      const rates = flags.filter(([other]) => other === name).map(([, rate]) => rate);
      await user.set("Exchange", rates.join(" "));
    } else if (["set", "scale", "without"].includes(name)) {
      await user.whatIf(label(name), key, rest);
    } else if (name === "sweep") {
      const [swept, ...range] = value.split(/[=:]/);
      await user.set("Sweep", swept);
      for (const [at, end] of range.entries()) await user.set(`${["From", "To", "Step"][at]}`, end);
    } else if (value.endsWith(".csv")) {
      await user.press(`+ ${{ check: "Your own plan", groups: PLANNERS[planner] }[name] ?? label(name)}`);
      await user.give(value);
      await user.tab("Table").click();
    } else {
      await user.set(label(name), value);
    }
  }
  await user.waits();
}

async function compare(user: User, [planner = "", given = "", ...words]: string[]): Promise<void> {
  const file = given === "-" ? "piped.csv" : given;
  const flags = flagsOf(words).filter(([name]) => !OF_OUTPUT.includes(name));
  await enter(user, planner, file, flags);
  const typed = flags.map(([name, value]) => `--${name} ${value === undefined ? "" : `'${value}'`}`);
  const command = `leastcost ${planner} ${file} ${typed.join(" ")}`;
  const { status, stdout, stderr } = user.shell(`${command} --format json --export model.lp`);
  await expect(user.answer.locator(".outcome > :not(.result)", { hasText: /\s--[a-z]/ })).toHaveCount(0);
  if (status === 2) {
    const places = stderr.replace(/"(.*?)"/g, "“$1”").match(/row \d+, column “.*?”/g) ?? [];
    await expect(user.doubts.or(user.answer.getByRole("alert")).getByRole("listitem")).toContainText(places);
    await expect(user.doubts).toHaveCount(stderr.includes("to answer before planning") ? 1 : 0);
    return expect(user.page.locator("td.faulty, td.asked")).toHaveCount(places.length);
  }
  const json = await user.download("JSON");
  expect(withoutWording(json)).toBe(withoutWording(stdout));
  expect(`${json} ${await user.answer.locator(".leastcost").allTextContents()}`).not.toMatch(/\s--[a-z]/);
  expect(`${await user.download("Model")}`).toBe(readFileSync(join(user.folder, "model.lp"), "utf8"));
  for (const path of [file, ...words].filter((word) => word.startsWith("examples/"))) {
    copyFileSync(join(user.folder, path), join(user.folder, basename(path)));
  }
  const copied = user.shell(`${await user.copiedCommand()} --format json`);
  expect(withoutWording(copied.stdout)).toBe(withoutWording(stdout));
}

for (const page of ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]) {
  const blocks = readFileSync(join(ROOT, page), "utf8").match(/^```console\n.*?^```/gms) ?? [];
  const lines = blocks.flatMap((block) => block.match(/(?<=^\$ ).*/gm) ?? []);
  const commands = lines.map((line) => line.replace("cargo run --release -q --", "leastcost"));
  const runs = commands.filter((line) =>
    Object.keys(PLANNERS).some((planner) => line.includes(`leastcost ${planner} `)),
  );
  if (runs.length === 0) continue;

  test(`the examples of ${page}`, async ({ user }) => {
    const [bin, recorded] = [join(user.folder, "bin"), join(user.folder, "arguments")];
    mkdirSync(bin);
    writeFileSync(join(bin, "leastcost"), RECORDER, { mode: 0o755 });
    for (const line of commands) {
      rmSync(recorded, { force: true });
      user.shell(line, bin);
      expect(existsSync(recorded)).toBe(runs.includes(line));
      if (runs.includes(line)) {
        await test.step(line, () => compare(user, readFileSync(recorded, "utf8").split("\0").slice(0, -1)));
      }
    }
  });
}
