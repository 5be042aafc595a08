// A car park from nothing to the end of a shift: its set-up, the booth and the reports.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import { checkPage, errorBeside, fill, front, PHONE, press, row, see } from "./harness.js";
import { PROGRAM, Site, submit, until } from "./harness.js";

const MINUTE_MS = 60_000;
const QUICK = "barrier_ms=5 dispense_ms=5 car_ms=10 voice_ms=1";

describe("a car park", () => {
  const site = new Site();
  let office, booth;
  before(async () => {
    await site.start();
    await site.addDevice("lanehub", "hub", `link=tcp lanes=51,52 ${QUICK}`, { stall_ms: 60_000 });
    await site.call("POST", "/roster", "Card,Name\n10100001,Sample Person 01\n");
    office = await site.open("manager", "/parking/tariffs");
  });
  after(() => site.stop());

  const tab = (name) => office.locator(".tabs").getByRole("link", { name, exact: true }).click();
  const region = (page, name) => page.getByRole("region", { name, exact: true });
  const items = async (path) => (await site.call("GET", path)).items;
  const ledger = async (stay) =>
    (await items(`/payments?stay=${stay}`))
      .map(({ kind, amount }) => `${kind} ${amount}`)
      .reverse();
  const exit = (command) => site.sim(`hub ${command} lane=52`);
  const exitIs = (phase) =>
    until(async () => (await site.call("GET", "/lanes/Out")).phase === phase, phase);

  /** It has been inside for an hour and a half, and owes 10.00. */
  async function parked(card, plate) {
    await site.call("POST", "/visitor-cards", { cards: [String(card)] });
    const entered = new Date(Date.now() - 90 * MINUTE_MS).toISOString().slice(0, 19) + "Z";
    const car = { lot: "Basement", card: String(card), plate, entered, reason: "Sample" };
    return (await site.call("POST", "/stays", car)).id;
  }

  async function arrives(card) {
    await exit("arrive");
    if (card) await exit(`card ${card}`);
    await see(booth, card ? /Due|no entry on record/ : "A car is here");
  }

  async function leaves() {
    await exitIs("admitted");
    await until(async () => (await site.sim("hub show")).lanes[52].barrier === "up");
    await exit("pass");
    await exitIs("idle");
    await see(booth, "Waiting for the next car.");
  }

  /** Names of keys are pressed, and anything else is typed. */
  async function keys(...strokes) {
    for (const stroke of strokes)
      if (/^(F\d+|Enter|Tab|Escape)$/.test(stroke)) await booth.keyboard.press(stroke);
      else await booth.keyboard.type(stroke);
  }

  async function inDialog(key, ...strokes) {
    await booth.locator(`[aria-keyshortcuts=${key}]:enabled`).waitFor();
    await keys(key);
    const dialog = await booth.locator("dialog[open]").elementHandle();
    await keys(...strokes, "Enter");
    await dialog.waitForElementState("hidden");
  }

  const due = (amount) => booth.locator(".booth-due", { hasText: amount }).waitFor();

  it("saves a preset through the editor with its fees unchanged", async () => {
    const curve = (source) =>
      site.call("POST", "/tariff-curve", { ...source, in: "2027-03-05T06:10", points: 300 });
    for (const [preset, name] of [
      ["shenzhen-1", "Shenzhen, class 1 area"],
      ["singapore-hdb", "Singapore, HDB"],
      ["hourly-table", "A total for each hour"],
    ]) {
      await office.getByRole("link", { name }).click();
      await press(office, "Save");
      await row(office, name).waitFor();
      assert.deepEqual(await curve({ tariff: name }), await curve({ preset }));
    }
  });

  it("plots a tariff as it is edited, and marks the field at fault", async () => {
    await office.getByRole("link", { name: "Shanghai, key area" }).click();
    const plot = region(office, "Fee by length of stay");
    await see(plot, "2 h¥35.00");
    await office.getByRole("button", { name: "Remove the rate" }).click();
    await fill(office, { Name: "Hourly", Price: "" });
    assert.equal(await errorBeside(office, "Price"), "Price is missing");
    await fill(office, { Price: "5", "Fee for a lost card": "30" });
    await see(plot, "2 h¥10.00");
    await press(office, "Add an early-bird rate");
    const bird = region(office, "Early-bird rate 1");
    await fill(bird, { "Applies on": "Chosen days", "Comes in before": "09:30" });
    await fill(bird, { "Pays at most": "12" });
    await see(plot, "8 h¥12.00");
    await checkPage(office);
    await press(bird, "Remove the rate");
    await press(office, "Save");
    await row(office, "Hourly").first().waitFor();
  });

  it("sets up a lot and its lanes, and holds a barrier open", async () => {
    await tab("Lots");
    await press(office, "Add a lot");
    await submit(office, "Save", { Name: "Basement", Spaces: "20", Tariff: "Hourly" });
    for (const [Name, Direction, address] of [
      ["In", "Entrance", "51"],
      ["Out", "Exit", "52"],
    ]) {
      await press(office, "Add a lane");
      const place = { Name, Direction, Device: "hub", "Address on the hub": address };
      await submit(office, "Save", { ...place, "Wait before closing (ms)": "0" });
    }
    await site.inStep();
    await press(row(office, "Entrance"), "Hold the barrier");
    await submit(office, "Hold the barrier", { Reason: "Fire drill" });
    await see(row(office, "Entrance"), "Barrier held up");
    await checkPage(office);
    await press(office, "Let it close");
    await see(row(office, "Entrance"), "No car");
  });

  it("takes cash from the keyboard alone, once, and opens", async () => {
    booth = await site.open("cashier", "/booth");
    await inDialog("F10", "200");
    const stay = await parked(1001, "京A12345");
    await arrives(1001);
    await see(booth, "2 × 60 min at ¥5.00");
    await keys("Enter");
    assert.match(await errorBeside(booth, "Cash received"), /Enter the cash/);
    await keys("50");
    await see(booth, "Change due¥40.00");
    await checkPage(booth);
    // The till stays for a second Enter until the page has read the lane again.
    await booth.route("**/lanes", (route) => route.abort());
    await keys("Enter");
    await see(region(booth, "Last payment"), "Change due¥40.00");
    await Promise.all([booth.waitForResponse("**/pay"), keys("Enter")]);
    await booth.unrouteAll();
    await see(booth, "The barrier is being opened.");
    await leaves();
    assert.deepEqual(await ledger(stay), ["payment 1000"]);
  });

  it("prints the receipt, and nothing else", async () => {
    await booth.evaluate(() => (window.print = () => (window.printed = true)));
    await keys("F9");
    await see(front(booth), "京A12345");
    await keys("Enter");
    assert.ok(await booth.evaluate(() => window.printed));
    await booth.emulateMedia({ media: "print" });
    const printed = await booth.locator("body").innerText();
    assert.match(
      printed,
      /^\s*Receipt\b.*Fee paid.*¥10\.00.*Cash received\s+¥50\.00\s+Change due\s+¥40\.00/s,
    );
    assert.doesNotMatch(printed, /Booth|Print/);
    await booth.emulateMedia({ media: null });
    await keys("Escape");
  });

  it("shows nothing of the last car's barrier or change beside the next car", async () => {
    await parked(1005);
    await arrives(1005);
    await see(region(booth, "Last payment"), "京A12345");
    assert.doesNotMatch(await region(booth, "Last payment").innerText(), /opened|Change/);
  });

  it("takes the cash that is typed after any dialog", async () => {
    const cash = booth.getByLabel("Cash received");
    const escapeFrom = async (key) => {
      await keys(key);
      const dialog = await booth.locator("dialog[open]").elementHandle();
      await keys("Escape");
      await dialog.waitForElementState("hidden");
    };
    await inDialog("F3", "京E55555");
    await keys("50");
    assert.equal(await cash.inputValue(), "50");
    let typed = "50";
    for (const key of ["F2", "F3", "F4", "F7", "F8", "F9", "F10"]) {
      await escapeFrom(key);
      await keys("1");
      assert.equal(await cash.inputValue(), (typed += "1"), key);
    }
    await inDialog("F4", "Tab", "10", "Tab", "Guest");
    await leaves();
  });

  it("makes one payment when its answer is lost and it is sent again", async () => {
    const stay = await parked(1002, "京B22222");
    await inDialog("F2", "b222");
    await due("¥10.00");
    const lose = async (route) => route.fetch().then(() => route.abort());
    await booth.route(`**/stays/${stay}`, (route) => route.abort());
    await booth.route("**/pay", lose, { times: 1 });
    await keys("4", "Enter");
    await see(booth.locator(".till"), "The server cannot be reached.");
    await keys("Enter");
    await see(region(booth, "Last payment"), "¥4.00");
    await booth.unrouteAll();
    await due("¥6.00");
    await keys("F1", "F1");
    await booth.getByLabel("Payment's reference").waitFor();
    await keys("wx-1", "Enter");
    await see(booth, "Waiting for the next car.");
    assert.deepEqual(await ledger(stay), ["payment 400", "payment 600"]);
  });

  it("settles a lost card, with a discount", async () => {
    const stay = await parked(1003, "京C33333");
    await arrives();
    await inDialog("F2", "C333");
    await inDialog("F7");
    await exitIs("waiting");
    await due("¥40.00");
    await inDialog("F4", "Tab", "15", "Tab", "Cinema ticket");
    await due("¥25.00");
    await keys("25", "Enter");
    await leaves();
    assert.deepEqual(await ledger(stay), ["discount 1500", "payment 2500"]);
  });

  it("settles a car with no entry, notes its plate, and opens by hand", async () => {
    await site.call("POST", "/visitor-cards", { cards: ["1004"] });
    await arrives(1004);
    await inDialog("F6", "8", "Tab", "Followed another car in");
    await due("¥8.00");
    await inDialog("F3", "沪D44444");
    await see(booth, "沪D44444");
    await inDialog("F8", "Ambulance");
    await leaves();
    const [stay] = await items("/stays?card=1004");
    assert.deepEqual(await ledger(stay.id), ["waiver 800"]);
  });

  it("closes the shift against the drawer", async () => {
    await inDialog("F10", "238");
    await see(front(booth), "Expected in the drawer¥239.00");
    await see(front(booth), "Difference−¥1.00");
    await booth.close();
  });

  it("adds a monthly pass by its holder, and renews it", async () => {
    await tab("Passes");
    await press(office, "Add a pass");
    await fill(front(office), { "Or find it by its holder": "Sample" });
    await press(front(office), "Sample Person 01");
    await press(front(office), "Use card 10100001");
    await submit(office, "Save", { "Monthly fee": "300" });
    await see(row(office, "10100001"), "Lapsed");
    await press(office, "Renew");
    await fill(front(office), { Months: "3", Amount: "600" });
    await press(front(office), "Take payment");
    assert.match(await errorBeside(office, "Reason"), /price is 900\.00/);
    await submit(office, "Take payment", { Reason: "Three for two" });
    await see(front(office), "Pass renewed ¥600.00");
    await press(office, "Close");
    await see(row(office, "10100001"), "Days left");
  });

  it("corrects a payment, and reports and exports the rest", async () => {
    await tab("Payments");
    await press(row(office, "Pass renewed"), "Take back");
    await submit(office, "Take back", { Reason: "Wrong price", Amount: "100" });
    await see(row(office, "Wrong price"), "−¥100.00");
    await tab("Reports");
    await see(region(office, "Revenue"), "Total¥545.00");
    const download = office.waitForEvent("download");
    await region(office, "Revenue").getByRole("link", { name: "Export as CSV" }).click();
    assert.match(readFileSync(await (await download).path(), "utf8"), /cash/i);
  });

  it("ends the stay of a car that has gone, and puts a lost card back in use", async () => {
    await tab("Cars");
    await press(row(office, "京B22222"), "Details");
    await press(office, "End the stay");
    await submit(office, "End the stay", { Reason: "Night count" });
    await tab("Exceptions");
    await see(row(office, "Night count"), "Stay closed by hand");
    await press(row(office, "Night count"), "Settle");
    await submit(office, "Settle", { Reason: "Seen on camera" });
    await see(row(office, "Seen on camera"), "Settled by hand");
    await checkPage(office);
    await tab("Visitors' cards");
    await press(row(office, "Card lost"), "Put back in use");
    await see(row(office, "1003"), "Valid card");
  });

  it("shows money in the currency of the lot's tariff", async () => {
    await site.call("PATCH", "/lots/Basement", { tariff: "Singapore, HDB" });
    await tab("Payments");
    await see(row(office, "Wrong price"), "−$100.00");
  });

  it("types and plots a tariff in its own currency's decimals", async () => {
    await tab("Tariffs");
    await office.getByRole("link", { name: "Guangzhou" }).click();
    await fill(office, { Currency: "JPY" });
    await see(region(office, "Fee by length of stay"), /2 h¥[\d,]{3,}(?!\.)\d h/);
    await fill(office, { "Fee for each visit": "1.5" });
    assert.match(await errorBeside(office, "Fee for each visit"), /such as 1250\./);
    await fill(office, { "Fee for each visit": "500", Name: "Yen" });
    await press(office, "Save");
    await row(office, "Yen").first().waitFor();
    assert.equal((await site.call("GET", "/tariffs/Yen")).rules.visit_fee, 500);
    await office.close();
  });

  it("has the cashier confirm a stay that came back with a backup", async () => {
    const stay = await parked(1006, "京F66666");
    const [data, backup] = ["site", "backup.db"].map((name) => join(site.folder, name));
    await site.server.stop();
    for (const verb of ["backup", "restore"])
      execFileSync(PROGRAM, [verb, backup, "--data", data, "--yes"], { stdio: "ignore" });
    await site.start();
    await site.inStep();
    booth = await site.open("cashier", "/booth");
    await arrives(1006);
    await see(booth, "This stay came back with a backup.");
    await checkPage(booth);
    await inDialog("F6", "By its ticket", "Tab", "7");
    await due("$7.00");
    await keys("10", "Enter");
    await leaves();
    assert.deepEqual(await ledger(stay), ["payment 700"]);
  });

  it("shows a viewer every list, on a phone, and no way to change one", async () => {
    const page = await site.open("viewer", "/parking", PHONE);
    for (const link of await page.locator(".tabs a").all()) {
      await link.click();
      await checkPage(page);
      const changes = page.getByRole("button", {
        name: /^(Add|Edit|Remove|Renew|Take|Open|Settle)/,
      });
      assert.equal(await changes.count(), 0, page.url());
    }
    assert.equal(await page.locator("a[href='/booth']").count(), 0);
  });

  it("shows what is amiss at the hub on its page", async () => {
    await site.sim("hub communication-failed");
    await site.sim("hub dispenser silent=on lane=51");
    const page = await site.open("manager", "/devices/hub");
    await see(page, "Failures to reach a lane");
    await site.sim("hub arrive lane=51");
    await site.sim("hub press lane=51");
    await see(region(page, "Health"), "Not answering");
    await checkPage(page);
  });
});
