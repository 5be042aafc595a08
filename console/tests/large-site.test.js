// A manager's and a guard's jobs on a site with more doors than fit on a screen.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import { checkPage, fill, front, PHONE, press, row, see, Site, submit, until } from "./harness.js";

const BOARDS = 7;
const [EXPIRED, PACKER, STRANGER] = ["10100001", "10100002", "25409969"];

describe("a site of many doors", () => {
  const site = new Site();
  let page;
  const visit = (name) => page.getByRole("link", { name, exact: true }).first().click();
  const region = (name) => page.getByRole("region", { name, exact: true });

  before(async () => {
    await site.start();
    for (let board = 1; board <= BOARDS; board++) {
      const place = board <= 2 ? "Dock" : "Office";
      const doors = [1, 2, 3, 4].map((number) => `${place} ${4 * (board - 1) + number}`);
      const serial = 40000 + board;
      await site.addDevice("door", `b${board}`, `serial=${serial}`, { serial, doors });
    }
    const periods = [{ days: ["mon", "tue", "wed"], start: "08:00", end: "18:00" }];
    await site.call("POST", "/schedules", { name: "Days", periods });
    await site.call("PATCH", "/devices/b7/options", { alarms: ["forced"], record_alarms: true });
    page = await site.open("manager", "/doors");
  });
  after(() => site.stop());

  it("puts every door that a search finds in an area", async () => {
    await fill(page, { "Find a door": "dock", "All doors shown (8)": true });
    await checkPage(page);
    await press(page, "Set the area");
    await submit(page, "Save", { Area: "Yard" });
    await fill(page, { "Find a door": "", Area: "Yard" });
    await press(page, "Rename the area");
    await submit(page, "Save", { Name: "Depot" });
    await see(row(page, "Dock 8"), "Depot");
    const [{ name, doors }] = (await site.call("GET", "/areas")).items;
    assert.deepEqual([name, doors.length], ["Depot", 8]);
  });

  it("gives a group an area on one schedule, and one more door", async () => {
    await visit("Access");
    await press(page, "Add a group");
    await press(front(page), "Show the doors of Depot");
    await see(front(page), "Dock 8");
    await fill(front(page), { Name: "Packers", Depot: true, "Schedule for Depot": "Days" });
    await fill(front(page), { "Find a door": "office 28" });
    await page.keyboard.press("Enter");
    await fill(front(page), { "Office 28": true });
    await see(front(page), "Doors chosen: 9");
    await checkPage(page);
    await submit(page, "Save");
    const { doors } = await site.call("GET", "/groups/Packers");
    assert.deepEqual(
      doors.map(({ schedule }) => schedule),
      [...Array(8).fill("Days"), "Always"],
    );
  });

  it("finds a door from Live, and lists and exports who can open it", async () => {
    await site.call("POST", "/departments", { name: "Stores", groups: ["Packers"] });
    await site.call("POST", "/people", { cards: [PACKER], name: "Sample B", department: "Stores" });
    const old = { card: EXPIRED, name: "Sample A", groups: ["Packers"], to: "2020-01-01" };
    await site.call("POST", "/cards", old);
    await site.inStep();
    await visit("Live");
    await see(region("Doors").locator("summary"), "Depot");
    assert.equal(await region("Doors").getByRole("listitem").count(), 0);
    await fill(page, { "Find a door": "dock 1" });
    await visit("Dock 1");
    await visit("Who can open it");
    await see(row(page, "Sample B"), "Department Stores has group Packers");
    await see(row(page, "Sample B"), "Mon–Wed 08:00–18:00");
    assert.equal(await row(page, "Sample A").count(), 0);
    await fill(page, { Show: "Blocked and ended cards too" });
    await see(row(page, "Sample A"), "The card has expired");
    await checkPage(page);
    const [file] = await Promise.all([page.waitForEvent("download"), visit("Export as CSV")]);
    assert.match(readFileSync(await file.path(), "utf8"), /Sample A.*expired.*\nSample B.*Stores/s);
  });

  it("changes the door's options, opens it, and reads its events", async () => {
    await visit("Options");
    await fill(page, { "Unlock time (seconds)": "7" });
    await press(page, "Save");
    await until(async () => (await site.call("GET", "/doors/Dock%201/options")).open_ms === 7000);
    await page.getByRole("navigation", { name: "Dock 1" }).getByText("Events").click();
    await press(page, "Open Dock 1");
    await see(row(page, "Opened remotely"), "By manager");
    await site.sim(`b1 swipe ${EXPIRED}`);
    await see(row(page, "Sample A"), "The card has expired");
    await see(row(page, "Sample A"), "Going in");
  });

  it("finds a stranger's card by the number that is printed on it", async () => {
    await site.sim(`b3 swipe ${STRANGER}`);
    await visit("Events");
    await page.getByRole("heading", { name: "Events", level: 1 }).waitFor();
    await row(page, "Sample A").waitFor();
    await fill(page, { Card: "0016656113" });
    await row(page, "Sample A").waitFor({ state: "hidden" });
    await see(row(page, STRANGER), "Unknown card");
  });

  it("comes back from any tab of a door to the area, or the search, that led to it", async () => {
    const thereAndBack = async (door) => {
      await visit(door);
      await visit("Who can open it");
      await visit("Options");
      await visit("Back");
    };
    await visit("Live");
    await region("Doors").locator("summary", { hasText: "Depot" }).click();
    await thereAndBack("Dock 2");
    await see(region("Doors").getByRole("listitem"), "Dock 2");
    await visit("Events");
    await fill(page, { Card: STRANGER });
    await row(page, "Sample A").waitFor({ state: "hidden" });
    await thereAndBack("Office 9");
    assert.equal(await page.getByLabel("Card", { exact: true }).inputValue(), STRANGER);
  });

  it("shows the last door on a phone's first screen when it is forced", async () => {
    await page.setViewportSize(PHONE.viewport);
    await page.goto("/");
    await site.inStep();
    for (const move of ["close", "open", "close"]) await site.sim(`b7 ${move} 4`);
    await see(region("Doors with a problem"), "Forced open");
    const { y, height } = await region("Doors with a problem").boundingBox();
    assert.ok(y + height <= PHONE.viewport.height, `it ends ${y + height}px down`);
    await checkPage(page);
    await region("Doors with a problem").getByRole("link", { name: "Office 28" }).click();
    await page.getByRole("heading", { name: "Office 28" }).waitFor();
    await press(page, "Acknowledge");
    await submit(page, "Acknowledge", { "What was found or done": "A cleaner" });
    await see(region("Events"), /Acknowledged by manager at .*: A cleaner/);
    await checkPage(page);
  });

  it("becomes a wall screen, which watches in Chinese until it is ended", async () => {
    await page.setViewportSize({ width: 1360, height: 860 });
    await visit("Live");
    await press(page, "Wall mode");
    await submit(page, "Start wall mode", { "Name of this screen": "Guardroom" });
    await see(page.getByRole("heading", { level: 1 }), "Guardroom");
    await see(region("Doors"), "Office 28");
    await checkPage(page);
    await press(page, "中文");
    await site.sim(`b2 swipe ${EXPIRED}`);
    await see(page.getByRole("listitem").filter({ hasText: "Dock 5" }), "进门");
    assert.equal(await page.getByRole("link").count(), 0);

    const guard = await site.open("guard", "/settings/walls");
    await press(row(guard, "Guardroom"), "Log this screen out");
    await submit(guard, "Log out");
    await see(page.getByRole("dialog"), "此监控大屏已到期或已被终止");
    await region("门").waitFor({ state: "hidden" });
  });
});
