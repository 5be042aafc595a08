// A real server, real simulators and real Chromium, for the length of one test file.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const PROGRAM =
  process.env.GATEHOUSE ?? fileURLToPath(new URL("../../build/check/gatehouse", import.meta.url));
export const PASSWORD = "sample password";
export const PHONE = { viewport: { width: 390, height: 800 } };
const PATIENCE_MS = 90_000;
// Filling the usual 256 MiB of freed memory costs a server more than most tests do.
process.env.ASAN_OPTIONS ??= "quarantine_size_mb=16";
// An answer that does not fit its schema becomes an error.
process.env.GATEHOUSE_CHECK_ANSWERS = "1";
const ZONE = "Asia/Shanghai";
const AXE = new URL("../node_modules/axe-core/axe.min.js", import.meta.url);
// No page lives long enough to repay the optimising compilers.
const LIGHT_SCRIPTS = "--js-flags=--no-turbofan --no-maglev --single-threaded";
// Fewer processes make a tenth less work.
const FEW_PROCESSES = ["--enable-features=NetworkServiceInProcess2", "--in-process-gpu"];

/** Returns the condition's first true value. */
export async function until(condition, what = String(condition)) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await pause(50)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** Starts the program, and waits for a line of output that matches. */
export async function launch(words, ready, env = {}) {
  const child = spawn(PROGRAM, words, { env: { ...process.env, ...env } });
  const run = { output: "" };
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text) => (run.output += text));
  const ended = once(child, "close");
  run.stop = async () => {
    child.kill();
    assert.equal((await ended)[0], 0, run.output);
  };
  await until(() => ready.test(run.output) || child.exitCode !== null, ready);
  assert.match(run.output, ready);
  return run;
}

function findChromium() {
  // The headless shell is the same engine without the browser's own windows, and far lighter.
  const found = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => process.env.PATH.split(":").map((folder) => join(folder, name)))
    .find(existsSync);
  assert.ok(found, "Chromium is not on PATH. Install it, or name it in CHROMIUM.");
  return found;
}

export const launchChromium = (...args) =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? findChromium(),
    args: [
      "--disable-gpu",
      "--disable-software-rasterizer",
      LIGHT_SCRIPTS,
      ...FEW_PROCESSES,
      ...args,
    ],
  });

export class Browser {
  faults = [];

  /** A page of its own, whose zone is far from the site's. Script errors fail the test file. */
  async open(url, options = {}) {
    this.chromium ??= await launchChromium();
    const page = await this.chromium.newPage({
      locale: "en-GB",
      timezoneId: "America/Los_Angeles",
      viewport: { width: 1360, height: 860 },
      baseURL: new URL(url).origin,
      ...options,
    });
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => this.faults.push(error.stack));
    page.on("console", (message) => {
      if (/Content Security Policy/.test(message.text())) this.faults.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(new URL(url).origin)) this.faults.push(request.url());
    });
    await page.goto(url);
    return page;
  }

  async close() {
    await this.chromium?.close();
    assert.deepEqual(this.faults, []);
  }
}

export class Site {
  folder = mkdtempSync(join(tmpdir(), "gatehouse-"));
  browser = new Browser();

  /** It keeps its port across a restart. */
  async start(...options) {
    const listen = this.url ? new URL(this.url).host : "127.0.0.1:0";
    const words = ["serve", "--data", join(this.folder, "site"), "--listen", listen];
    this.server = await launch([...words, "--zone", ZONE, ...options], /listening on \S+\n/);
    this.url = /listening on (\S+)/.exec(this.server.output)[1];
  }

  /** Calls the API on the Unix socket. A string goes as a file. */
  async call(method, path, body) {
    const socketPath = join(this.folder, "site/api.sock");
    const request = http.request({ socketPath, method, path: `/api/v1${path}`, agent: false });
    request.end(typeof body === "object" ? JSON.stringify(body) : body);
    const [reply] = await once(request, "response");
    let text = "";
    for await (const chunk of reply.setEncoding("utf8")) text += chunk;
    assert.equal(reply.statusCode, 200, `${method} ${path}: ${text}`);
    return JSON.parse(text);
  }

  async startSimulator() {
    const control = join(this.folder, "sim.sock");
    const words = ["sim", "run", "--json", "--quiet", "--control", control, "--zone", ZONE];
    this.simulator = await launch(words, /\n/, { TMPDIR: this.folder });
    this.control = net.connect(control);
    this.answers = createInterface(this.control)[Symbol.asyncIterator]();
  }

  /** Gives the simulator a command of docs/simulator.md. */
  async sim(command) {
    if (!this.simulator) await this.startSimulator();
    this.control.write(`${command}\n`);
    const answer = JSON.parse((await this.answers.next()).value);
    assert.equal(answer.error, undefined, command);
    return answer;
  }

  /** Adds a device to the simulator, and then to the site. */
  async addDevice(kind, name, simulated, settings = {}) {
    const { link } = await this.sim(`add ${kind} name=${name} ${simulated}`);
    await this.call("POST", "/devices", { name, kind, link, ...settings });
  }

  async inStep() {
    await until(async () => {
      const { devices, online, pending } = await this.call("GET", "/status");
      return online === devices && pending === 0;
    }, "the devices to be in step");
  }

  /** A page logged in as the operator named after that role. */
  async open(role, path, options) {
    const { items } = await this.call("GET", "/operators");
    if (!items.some(({ name }) => name === role))
      await this.call("POST", "/operators", { name: role, role, password: PASSWORD });
    const { link } = await this.call("POST", `/operators/${role}/link`);
    const page = await this.browser.open(`${this.url}${path}#login=${link}`, options);
    await page.locator(".shell h1").waitFor();
    return page;
  }

  async stop() {
    this.control?.destroy();
    const ends = [this.browser.close(), this.server?.stop(), this.simulator?.stop()];
    await Promise.allSettled(ends);
    rmSync(this.folder, { recursive: true });
    await Promise.all(ends);
  }
}

/** The open dialog if there is one, or else the page's main part. */
export const front = (page) => page.locator("dialog, main").last();

export const press = (where, name) => where.getByRole("button", { name, exact: true }).click();
export const see = (where, text) => where.getByText(text).first().waitFor();
export const row = (page, text) => page.getByRole("row").filter({ hasText: text });

/** Sets fields by their labels. */
export async function fill(where, values) {
  for (const [label, value] of Object.entries(values)) {
    const field = where.getByLabel(label, { exact: true }).and(where.locator("input, select"));
    if (typeof value === "boolean") await field.setChecked(value);
    else if (await field.evaluate((node) => node.tagName === "SELECT"))
      await field.selectOption({ label: value });
    else await field.fill(value);
  }
}

/** Fills in the open dialog, presses a button of it, and waits for it to close. */
export async function submit(page, button, values = {}) {
  const dialog = await page.locator("dialog").last().elementHandle();
  await fill(front(page), values);
  await press(front(page), button);
  await dialog.waitForElementState("hidden");
}

/** The error that a screen reader would read out with that field. */
export async function errorBeside(page, label) {
  const field = page.getByLabel(label, { exact: true }).and(page.locator("[aria-invalid=true]"));
  return page.locator(`[id="${await field.getAttribute("aria-describedby")}"]`).innerText();
}

/** Once it has loaded, the page has no fault that axe-core can find, and fits its window. */
export async function checkPage(page) {
  await until(async () => (await page.locator(".loading").count()) === 0);
  if (!(await page.evaluate(() => "axe" in window)))
    await page.evaluate(`${readFileSync(AXE, "utf8")};0`);
  const faults = await page.evaluate(async () => {
    const { violations } = await window.axe.run({
      resultTypes: ["violations"],
      reporter: "no-passes",
    });
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  });
  assert.deepEqual(faults, [], page.url());
  const spill = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert.ok(spill <= 0, `${page.url()} is ${spill}px too wide`);
}
