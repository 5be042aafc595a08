// Retakes the manual's screenshots from `gatehouse demo`, in both languages: `make screenshots`.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { launch, Site, until } from "./tests/harness.js";

const IMAGES = new URL("../docs/images/", import.meta.url);
const DESKTOP = { width: 1440, height: 870 };
const PHONE = { width: 390, height: 720 };
const LANGUAGES = [
  { code: "en", locale: "en-GB", suffix: "" },
  { code: "zh", locale: "zh-CN", suffix: ".zh-CN" },
];

/** The demo's names differ by language, so things are found by what they are. */
const find = async (site, route, fits) => (await site.call("GET", route)).items.find(fits);

async function openAs(site, role, { locale }) {
  const { name } = await find(site, "/operators", (operator) => operator.role === role);
  const { link } = await site.call("POST", encodeURI(`/operators/${name}/link`));
  const page = await site.browser.open(`${site.url}/#login=${link}`, { locale, viewport: DESKTOP });
  await page.locator("main").waitFor();
  return page;
}

async function save(page, name, { suffix }, part = page) {
  await until(async () => (await page.locator(".loading").count()) === 0);
  await page.waitForFunction(() => [...document.images].every((image) => image.complete));
  await page.locator("aside.demo").evaluateAll((all) => all.map((panel) => panel.remove()));
  const input = await part.screenshot({ animations: "disabled" });
  // A palette makes the file a third of the size.
  const small = execFileSync("pngquant", ["--nofs", "--strip", "128", "-"], { input });
  writeFileSync(new URL(`${name}${suffix}.png`, IMAGES), small);
}

async function guardRoom(site, language) {
  const page = await openAs(site, "guard", language);
  // The demo's history leaves one alarm open. A click lets it sound.
  await page.locator(".alarms tbody tr").waitFor();
  await page.locator("h1").click();
  await save(page, "alarm", language);
  await site.call("POST", "/alarms/acknowledge", {});
  await page.reload();
  await page.locator(".feed").waitFor();
  await save(page, "live", language);

  const { id } = await site.call("POST", "/roll-calls", {});
  await page.setViewportSize(PHONE);
  await page.goto(`/roll-call/${id}`);
  for (const index of [0, 2]) await page.locator("main li input").nth(index).check();
  await until(async () => (await page.locator("main li .badge").count()) === 0, "the ticks");
  await save(page, "roll-call", language);
  await page.close();
}

async function office(site, language) {
  const page = await openAs(site, "admin", language);
  await page.goto("/setup/board");
  // The form is never sent.
  await page.getByLabel(/^(Serial number|序列号)$/).fill("21001");
  await page.getByLabel(/^(Link|链路)$/).fill("/dev/ttyUSB0");
  await save(page, "setup", language);

  // A serial board's page would show a temporary path.
  const board = await find(site, "/devices", ({ link }) => link?.startsWith("udp:"));
  for (const [name, address] of [
    ["device", `/devices/${board.name}`],
    ["person", "/people/2"],
    ["attendance", "/attendance/month"],
  ]) {
    await page.goto(address);
    await page.locator("main tbody tr").first().waitFor();
    await save(page, name, language);
  }
  await page.close();
}

/** Brings a car that owes a fee to the exit. One that is misread there pays, and goes. */
async function bringCar(site, { name, lot }) {
  await until(async () => {
    const { stay, read, phase } = await site.call("GET", encodeURI(`/lanes/${name}`));
    if (stay?.due && stay.plate === read.plate) return true;
    if (stay?.due) await site.call("POST", `/stays/${stay.id}/pay`, {});
    if (phase !== "idle") return false;
    const { items } = await site.call("GET", encodeURI(`/stays?lot=${lot}&state=inside`));
    await site.call("POST", "/demo/drive", { lane: name, plate: items.at(-1).plate });
    await until(async () => (await site.call("GET", encodeURI(`/lanes/${name}`))).stay);
  }, "a car at the exit");
}

async function answerF10(page, amount) {
  await page.locator("[aria-keyshortcuts=F10]").click();
  await page.locator("dialog input").first().fill(String(amount));
  await page.keyboard.press("Enter");
}

async function booth(site, language) {
  const page = await openAs(site, "cashier", language);
  const cameras = (await site.call("GET", "/devices?kind=camera")).items.map(({ name }) => name);
  const isCameraExit = (lane) => lane.direction === "exit" && cameras.includes(lane.device);
  const exit = await find(site, "/lanes", isCameraExit);
  await page.goto(`/booth?exit=${exit.name}`);
  await answerF10(page, 200);
  await page.getByRole("button", { name: /Close the shift|交班/ }).waitFor();
  await bringCar(site, exit);
  await page.locator(".till input").fill("100");
  await save(page, "booth", language);

  await page.keyboard.press("Enter");
  const shift = await until(() =>
    find(site, "/shifts", (one) => one.lane && !one.closed && one.cash),
  );
  await answerF10(page, shift.expected / 100);
  await page.locator("dialog .slip").waitFor();
  await save(page, "shift", language, page.locator("dialog"));
  await page.close();
}

// Date fields follow the browser's own language, and the headless shell has only English.
process.env.CHROMIUM ??= "/usr/bin/chromium";

for (const language of LANGUAGES) {
  process.env.LANGUAGE = language.locale.replace("-", "_");
  const site = new Site();
  const words = ["demo", "--data", join(site.folder, "site"), "--language", language.code];
  site.server = await launch([...words, "--zone", "Asia/Shanghai", "--seed", "1"], /#login=/);
  try {
    site.url = new URL(/http\S+#login=/.exec(site.server.output)[0]).origin;
    await site.inStep();
    for (const scene of [guardRoom, booth, office]) await scene(site, language);
  } finally {
    await site.stop();
  }
}
