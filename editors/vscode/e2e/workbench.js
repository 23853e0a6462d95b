// A real VS Code with the packed extension, on a copy of examples/garden. Everything stays on loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const HERE = import.meta.dirname;
const CODE_SERVER = path.join(HERE, "node_modules/code-server/out/node/entry.js");
const PATIENCE_MS = Number(process.env.C3LS_TEST_PATIENCE_MS ?? 120_000);
const BROWSER_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];
const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "security.workspace.trust.startupPrompt": "never",
  "terminal.integrated.gpuAcceleration": "off",
  "window.autoDetectColorScheme": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** Waits until the check gives a true value without throwing, and returns that value. */
export async function until(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    let cause;
    try {
      const value = await check();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`Never true: ${check}`, { cause });
    await sleep(100);
  }
}

export class Workbench {
  home = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "c3ls-vscode-")));
  folder = path.join(this.home, "garden");

  constructor() {
    fs.cpSync(path.join(HERE, "../../../examples/garden"), this.folder, { recursive: true });
  }

  /** Names are relative to the workspace folder. */
  write(name, text, mode) {
    const file = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode });
    return file;
  }

  read(name) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  writeProgram(name, script) {
    return this.write(name, `#!/bin/sh\n${script}\n`, 0o755);
  }

  /** A wrapper that runs the script, then the installed extension's server, or else the one on PATH. */
  writeServer(name, script) {
    const bundled = `"${this.home}"/extensions/*/dist/bundled/server/c3ls`;
    const find = `for server in ${bundled}; do [ -x "$server" ] || server=c3ls; done`;
    return this.writeProgram(name, `${script}\n${find}\nexec "$server" "$@"`);
  }

  async start({ settings = {}, trusted = true, workspaceFile } = {}) {
    this.write("../data/User/settings.json", JSON.stringify(QUIET_SETTINGS));
    // A remote window takes paths only from the machine's settings.
    this.write("../data/Machine/settings.json", JSON.stringify(settings));
    const address = await this.#serve(trusted);
    const executablePath = execFileSync("sh", ["-c", "command -v chromium || command -v chromium-browser"]);
    this.browser = await chromium.launch({ executablePath: executablePath.toString().trim(), args: BROWSER_FLAGS });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 760 }, colorScheme: "dark" });
    this.page.setDefaultTimeout(PATIENCE_MS);
    this.keys = this.page.keyboard;
    const payload = JSON.stringify([["openFile", `vscode-remote://${address}${this.folder}/src/main.c3`]]);
    const opened = workspaceFile ? { workspace: workspaceFile } : { folder: this.folder };
    await this.page.goto(`http://${address}/?${new URLSearchParams({ ...opened, payload })}`);
    await this.see(".view-line", "module garden");
  }

  async #serve(trusted) {
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: "{}",
      // Keeps our PATH, which a login shell's would replace.
      VSCODE_CLI: "1",
      XDG_CACHE_HOME: path.join(this.home, "cache"),
      XDG_DATA_HOME: this.home,
    };
    const common = [
      CODE_SERVER,
      `--config=${this.home}/config.yaml`,
      `--user-data-dir=${this.home}/data`,
      `--extensions-dir=${this.home}/extensions`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    const vsix = process.env.C3LS_VSIX ?? path.join(HERE, "../c3ls.vsix");
    execFileSync(process.execPath, [...common, `--install-extension=${vsix}`], { env, stdio: "pipe" });
    const serving = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-proxy"];
    if (trusted) serving.push("--disable-workspace-trust");
    // In a process group of its own, because its file watcher would outlive it.
    this.server = spawn(process.execPath, [...common, ...serving], { env, detached: true });
    process.once("exit", () => this.#endServer());
    this.log = "";
    for (const stream of [this.server.stdout, this.server.stderr]) {
      stream.on("data", (chunk) => {
        this.log += chunk;
      });
    }
    return until(() => /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(this.log)?.[1]);
  }

  #endServer() {
    const isRunning = this.server?.exitCode === null && this.server.signalCode === null;
    return isRunning && process.kill(-this.server.pid, "SIGKILL");
  }

  async stop() {
    await this.browser?.close();
    if (this.#endServer()) await once(this.server, "exit");
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  find(selector, hasText) {
    return this.page.locator(selector, { hasText }).filter({ visible: true });
  }

  /** Waits for an element with this text, and returns all of its text. */
  async see(selector, text) {
    return (await this.find(selector, text).first().innerText()).replaceAll("\u00a0", " ");
  }

  /** For an act that VS Code may drop, as it does a hover when the view moves or a file's change before it watches. */
  repeatUntilSeen(act, selector, text) {
    return until(async () => {
      await act();
      await this.find(selector, text).first().waitFor({ timeout: 5000 });
      return this.see(selector, text);
    });
  }

  changeSettings(settings, expectedStatus) {
    const write = () => this.write(".vscode/settings.json", JSON.stringify(settings));
    return this.repeatUntilSeen(write, ".statusbar-item", expectedStatus);
  }

  async seeNo(selector, text) {
    await this.find(selector, text).first().waitFor({ state: "hidden" });
  }

  /** Types into the command palette's box, and takes the row that has the given text. */
  async quickPick(input, row) {
    await this.keys.press("F1");
    await this.find(".quick-input-box input").fill(input);
    await this.choose(row);
  }

  async choose(row) {
    await this.find(".quick-input-list .monaco-list-row", row).first().click();
  }

  command(title) {
    return this.quickPick(`>${title}`, title);
  }

  /** Opens a file, with the cursor at the start of a text that it has on disk. */
  async goTo(name, text) {
    const before = this.read(name).split(text)[0].split("\n");
    const [line, column] = [before.length, before.at(-1).length + 1];
    await this.quickPick(`${path.join(this.folder, name)}:${line}:${column}`, path.basename(name));
    await this.seeCursor(name, line);
  }

  async seeCursor(name, line) {
    await this.find(`.monaco-editor.focused[data-uri$="/${name.replace("../", "")}"]`).waitFor();
    await this.see(".statusbar-item", `Ln ${line},`);
  }

  async typeAfterLine(name, text, typed) {
    await this.goTo(name, text);
    await this.keys.press("Control+Enter");
    await this.keys.type(typed);
  }

  /** Saves the active file until its text on disk passes the check. */
  saveUntil(name, check) {
    return until(async () => {
      await this.keys.press("Control+s");
      return check(this.read(name)) ?? true;
    });
  }

  lens(text) {
    return this.find(".codelens-decoration a", text).first();
  }

  seeErrorCount(count) {
    return this.see(".statusbar-item[id='status.problems']", new RegExp(`^\\s*${count}\\s`));
  }

  async discardEdits() {
    await this.keys.press("Escape");
    await this.command("File: Revert File");
    await this.seeNo(".tab.active.dirty");
  }

  /** Kept only when C3LS_SCREENSHOTS names a folder. */
  async screenshot(name) {
    const folder = process.env.C3LS_SCREENSHOTS;
    if (folder) await this.page?.screenshot({ path: path.join(folder, `${name.replace(/\W+/g, "-")}.png`) });
  }
}
