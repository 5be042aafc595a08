// `gatehouse demo` as a newcomer meets it: the link, the past, the panel, and every page.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { Browser, checkPage, fill, launch, PHONE, press, row, see, until } from "./harness.js";

const SCRIPT_LIMIT = 150_000;
const LINK = /http\S+#login=\S+(?=\n)/;

/** Every part of the page's own text. What stands in <code> or <pre> is meant to be raw. */
function phrasesOf(main) {
  return [...main.querySelectorAll("*:not(code, code *, pre, pre *)")]
    .flatMap((element) => [...element.childNodes])
    .filter((node) => node.nodeName === "#text")
    .flatMap((node) => node.data.split(" · ").map((phrase) => phrase.trim()));
}

/** Addresses, paths, keys and products' names are the same in Chinese, and so are capitals alone. */
const NOT_PROSE =
  /[\w.:-]*[/@][\x21-\x7e]*|Gatehouse|Home Assistant|Prometheus|Slack|Excel|Webhook|Esc|\bEnter$|^English$/g;

const hasEnglish = (phrase) => /\b[A-Za-z][a-z]{2,}\b/.test(phrase.replace(NOT_PROSE, ""));

/** As the Back button does, so that the script and axe-core are loaded only once. */
async function goTo(address) {
  window.history.pushState(null, "", address);
  window.dispatchEvent(new Event("popstate"));
  await new Promise((drawn) => window.requestAnimationFrame(() => window.setTimeout(drawn)));
}

describe("the demo", () => {
  const browser = new Browser();
  let demo, page, loggedIn;
  before(async () => {
    demo = await launch(["demo", "--zone", "Asia/Shanghai", "--seed", "1"], LINK, {
      LC_ALL: "zh_CN.UTF-8",
    });
    page = await browser.open(LINK.exec(demo.output)[0]);
    await page.locator(".shell h1").waitFor();
    loggedIn = await page.context().storageState();
    await until(async () => {
      const { devices, online, pending } = await get("/status");
      return online === devices && pending === 0;
    });
  });
  after(async () => {
    await Promise.all([browser.close(), demo.stop()]);
  });

  async function get(route) {
    const reply = await page.request.get(`/api/v1${route}`);
    assert.ok(reply.ok(), route);
    return reply.json();
  }
  async function all(route) {
    const items = [];
    for (let next = ""; next !== undefined; ) {
      const list = await get(`${route}?limit=1000${next && `&after=${next}`}`);
      items.push(...list.items);
      next = list.next;
    }
    return items;
  }
  const panel = () => page.getByRole("complementary", { name: "Demo panel" });

  /** Does something, and waits for the event that comes of it. */
  async function expectEvent(act, wanted) {
    let { last_event: last } = await get("/status");
    await act();
    await until(async () => {
      const { items } = await get(`/events?after=${last}`);
      last = items.at(-1)?.id ?? last;
      return items
        .map((event) => ({ ...event.detail, ...event }))
        .some((event) => Object.entries(wanted).every(([key, value]) => event[key] === value));
    }, JSON.stringify(wanted));
  }

  it("has weeks of history, in order, in which the money adds up", async () => {
    const times = (await all("/events")).slice(0, 2500).map(({ time }) => Date.parse(time));
    assert.ok(Date.now() - times[0] > 20 * 86_400_000);
    assert.equal(
      times.findIndex((time, index) => time < times[index - 1]),
      -1,
    );
    for (const route of ["/groups", "/schedules", "/holidays", "/work-shifts", "/wallet-ledger"])
      assert.ok((await get(route)).items.length > 1, route);
    assert.ok((await get("/alarms?acknowledged=1")).items.some((alarm) => alarm.acknowledged_by));

    const ended = (await all("/stays")).filter(({ state }) => state === "ended");
    assert.ok(ended.length > 300);
    for (const stay of ended) assert.equal(stay.paid + stay.forgiven, stay.fee, `stay ${stay.id}`);
    assert.ok((await all("/shifts")).filter(({ closed, cash }) => closed && cash).length > 20);
  });

  it("shows the clock of a car-park controller, as it does a board's", async () => {
    await until(async () => (await get("/devices/后院控制器")).state.clock_drift !== undefined);
  });

  it("swipes a card and forces a door from its panel", async () => {
    await press(panel(), "Demo panel");
    await fill(panel(), { Door: "库房", Card: "示例人员04 · 10100004" });
    await checkPage(page);
    const swipe = { kind: "granted", door: "库房", card: "10100004", reader: 2 };
    await expectEvent(() => press(panel(), "Swipe out"), swipe);
    await fill(panel(), { Card: "A stranger" });
    await press(panel(), "Swipe in");
    await see(page.locator(".toasts"), "Denied · No permission");
    await expectEvent(() => press(panel(), "Force the door"), { kind: "forced", door: "库房" });
  });

  it("drives a car in, and keeps the panel open on another page", async () => {
    await page.getByRole("link", { name: "Devices" }).first().click();
    const [{ id: person }] = (await get("/people?q=10100001")).items;
    const card = "10100077";
    const headers = { "X-CSRF-Token": (await get("/account")).csrf };
    await page.request.post("/api/v1/cards", { headers, data: { card, person } });
    const pass = { card, kind: "free", plate: "SAMPLE77", reserved: true };
    await page.request.post("/api/v1/passes", { headers, data: pass });
    await fill(panel(), { "At the lane": "地库入口", "Which car": pass.plate });
    await expectEvent(() => press(panel(), "Drive up"), { kind: "car_entered", card });
  });

  it("drives a car up to a camera by its plate", async () => {
    const plate = "SAMPLE88";
    const headers = { "X-CSRF-Token": (await get("/account")).csrf };
    const data = { plates: [plate], kind: "free", reserved: true };
    await page.request.post("/api/v1/passes", { headers, data });
    await fill(panel(), { "At the lane": "前广场入口", "Which car": plate });
    await expectEvent(() => press(panel(), "Drive up"), { kind: "car_entered", plate });
  });

  it("unplugs a device, and plugs it in again", async () => {
    await fill(panel(), { Device: "办公区" });
    await press(panel(), "Unplug");
    await see(row(page, "办公区"), "Offline");
    await expectEvent(() => press(panel(), "Plug in"), { kind: "online", device: "办公区" });
  });

  it("shows every page and tab in Chinese on a phone, with no raw code and no English", async () => {
    const events = await all("/events");
    const codes = new Set(events.flatMap(({ kind, reason }) => [kind, reason]));
    const storageState = await page.context().storageState();
    const phone = await browser.open(page.url(), { ...PHONE, locale: "zh-CN", storageState });
    await page.goto("about:blank");
    await phone.locator(".shell h1").waitFor();
    const english = new Set();
    const visit = async (address) => {
      await phone.evaluate(goTo, address);
      await until(async () => (await phone.locator(".loading").count()) === 0);
      const phrases = await phone.locator("main").evaluate(phrasesOf);
      const raw = phrases.filter((text) => codes.has(text) || /^[a-z]+(_[a-z]+)+$/.test(text));
      assert.deepEqual(raw, [], address);
      for (const phrase of phrases.filter(hasEnglish)) english.add(`${address}: ${phrase}`);
      assert.deepEqual(await phone.locator("main .notice.bad").allInnerTexts(), [], address);
    };

    const linksIn = (links) =>
      phone.locator(links).evaluateAll((found) => found.map((link) => link.getAttribute("href")));

    const devices = ["大堂", "地库车道控制器", "后院控制器", "发卡器"].map((name) =>
      encodeURI(`/devices/${name}`),
    );
    const addresses = new Set(["/", "/people/1", ...devices]);
    const seen = new Set();
    for (const address of addresses) {
      if (seen.has(address)) continue;
      await visit(address);
      assert.equal(await phone.locator("html").getAttribute("lang"), "zh-CN");
      await checkPage(phone);
      for (const link of await linksIn("nav a")) addresses.add(link);
      for (const link of await linksIn("nav.tabs [aria-current=page]")) seen.add(link);
    }
    assert.ok(addresses.has("/settings/audit"));
    for (const kind of new Set(events.map((event) => event.kind)))
      await visit(`/events?kind=${kind}`);
    const headers = { "Accept-Language": "zh-CN" };
    const trail = await (await phone.request.get("/api/v1/audit?limit=1000", { headers })).json();
    const isProse = ({ field }) => !["columns", "encoding"].includes(field); // A file's own.
    for (const { action, fields, changes } of trail.items)
      for (const { field, ...words } of [...fields, ...changes].filter(isProse))
        for (const text of Object.values(words).filter(hasEnglish))
          english.add(`${action}, ${field}: ${text}`);
    assert.deepEqual([...english], []);
  });

  it("shows its first screen with under 150 KB of script, compressed", async () => {
    const slow = await browser.open(new URL("/icon.svg", LINK.exec(demo.output)[0]).href, {
      storageState: loggedIn,
    });
    const scripts = [];
    slow.on("response", (reply) => reply.url().endsWith(".js") && scripts.push(reply.headers()));
    await slow.route("**/later.js", (request) => request.abort());
    await slow.goto("/");
    await slow.locator(".shell h1").waitFor();
    for (const headers of scripts) assert.equal(headers["content-encoding"], "gzip");
    const size = scripts.reduce((sum, headers) => sum + Number(headers["content-length"]), 0);
    assert.ok(size > 0 && size < SCRIPT_LIMIT, `${size} bytes`);

    await slow.getByRole("link", { name: "People" }).first().click();
    await see(slow, "This page could not be fetched.");
    await slow.unroute("**/later.js");
    await press(slow, "Try again");
    await slow.getByRole("heading", { name: "People" }).waitFor();
  });
});
