import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { until, Workbench } from "./workbench.js";

const code = new Workbench();
const exists = (name) => existsSync(join(code.folder, name));

before(async () => {
  await code.start({ settings: { "c3ls.stdlibPath": process.env.C3LS_TEST_STDLIB ?? "" } });
  await code.see(".statusbar-item", "C3 0.8");
});
afterEach(({ name }) => code.screenshot(name));
after(() => code.stop());

test("F2 with a path moves a function to a new file, and one undo takes it back", async () => {
  const original = code.read("src/main.c3");
  await code.goTo("src/planting.c3", "seeds_for");
  await code.keys.press("F2");
  await code.find(".rename-box input").fill("sowing::seeds_for");
  await code.keys.press("Enter");
  await until(() => code.read("src/sowing.c3").includes("seeds_for(Shape bed"));
  await until(() => code.read("src/main.c3").includes("sowing::seeds_for("));
  await code.screenshot("moved");
  await code.goTo("src/planting.c3", "module");
  await code.keys.press("Control+z");
  await until(() => !exists("src/sowing.c3"));
  await code.command("File: Save All");
  await until(() => code.read("src/main.c3") === original && code.read("src/planting.c3").includes("seeds_for"));
});

test("a code action moves a function to the module that is picked", async () => {
  await code.goTo("src/planting.c3", "seeds_for");
  await code.repeatUntilSeen(() => code.command("Refactor..."), ".action-widget", "Move to another module");
  await code.screenshot("menu");
  await code.find(".action-widget .monaco-list-row", "Move to another module").click({ force: true });
  await until(async () => {
    if (await code.find(".action-widget").count())
      await code.find(".action-widget .monaco-list-row", "Move to another module").click();
    return code.find(".quick-input-list .monaco-list-row", "geometry").count();
  });
  await code.choose("geometry");
  await until(() => code.read("src/geometry.c3").includes("seeds_for(Shape bed"));
  assert.doesNotMatch(code.read("src/planting.c3"), /seeds_for\(Shape/);
});
