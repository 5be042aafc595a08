// Setting who may go where and when, and seeing who came: the People, Access and Attendance pages.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import {
  checkPage,
  errorBeside,
  fill,
  front,
  PHONE,
  press,
  row,
  see,
  Site,
  submit,
  until,
} from "./harness.js";

const site = new Site();
let page;
const get = (path) => site.call("GET", path);
const visit = async (...names) => {
  for (const name of names) await page.getByRole("link", { name, exact: true }).first().click();
};
const part = (name) => page.getByRole("group", { name, exact: true });
const periodsOf = async (name) =>
  (await get(`/schedules/${name}`)).periods.map(
    ({ days, start, end }) => `${days} ${start}-${end}`,
  );

async function admits(card, door = 1) {
  await see(page, "The boards have every change.");
  await site.inStep();
  return (await site.sim(`lobby judge ${card} reader=${2 * door - 1}`)).granted;
}

/** The middle of a row of the week grid, at an hour. */
async function gridPoint(where, [day, hour]) {
  const box = await where.locator(".drawable .week-area").boundingBox();
  return { x: box.x + (box.width * hour) / 24, y: box.y + (box.height * (day + 0.5)) / 8 };
}

async function drag(from, to) {
  const [start, end] = [await gridPoint(page, from), await gridPoint(page, to)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y);
  await page.mouse.up();
}

async function download(name) {
  const [file] = await Promise.all([page.waitForEvent("download"), visit(name)]);
  return readFileSync(await file.path(), "utf8");
}

async function save(route, isSaved) {
  await press(page, "Save");
  return until(async () => {
    const saved = await get(route);
    return isSaved(saved) && saved;
  });
}

describe("people, access and attendance", () => {
  before(async () => {
    await site.start();
    await site.addDevice("door", "lobby", "serial=30001", {
      serial: 30001,
      doors: ["Front", "Back"],
    });
    await site.addDevice("reader", "desk", "");
    await site.inStep();
    page = await site.open("manager", "/access/schedules");
  });
  after(() => site.stop());

  it("draws a schedule with the mouse, and types a night into it", async () => {
    await visit("Add a schedule");
    await drag([0, 8.1], [4, 17.9]);
    await drag([0, 12.1], [4, 12.9]);
    await press(page, "Add a period");
    const weekdays = { Mon: false, Tue: false, Wed: false, Thu: false, Fri: false };
    await fill(part("Period 3").first(), {
      ...weekdays,
      Sat: true,
      Starts: "22:00",
      Ends: "06:00",
    });
    await see(page, "On the next day.");
    await fill(page, { Name: "是" });
    await press(page, "Save");
    assert.match(await errorBeside(page, "Name"), /yes or no/);
    await checkPage(page);
    await fill(page, { Name: "Office" });
    await press(page, "Save");
    await see(page, "Mon–Fri 08:00–12:00");
    assert.deepEqual(await periodsOf("Office"), [
      "mon,tue,wed,thu,fri 08:00-12:00",
      "mon,tue,wed,thu,fri 13:00-18:00",
      "sat 22:00-06:00",
    ]);
  });

  it("draws one with a finger", async () => {
    const phone = await site.open("manager", "/access/schedules/new", { ...PHONE, hasTouch: true });
    const screen = await phone.context().newCDPSession(phone);
    const touch = (type, ...touchPoints) =>
      screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", await gridPoint(phone, [5, 9.5]));
    await touch("touchMove", await gridPoint(phone, [6, 15.5]));
    await touch("touchEnd");
    await fill(phone, { Name: "Weekend" });
    await checkPage(phone);
    await press(phone, "Save");
    await see(phone, "Sat, Sun 09:00–16:00");
    await phone.close();
  });

  it("makes a group and a holiday", async () => {
    await visit("Access groups");
    await press(page, "Add a group");
    await submit(page, "Save", {
      Name: "Staff",
      Front: true,
      Back: true,
      "Schedule for Back": "Office",
    });
    await see(row(page, "Staff"), "Back (Office)");
    await checkPage(page);
    await visit("Holidays");
    await press(page, "Add a holiday");
    await submit(page, "Save", { Name: "Sample Day", "First day": "2040-01-03" });
    await see(row(page, "Sample Day"), "2040-01-03");
  });

  it("imports holidays after showing them", async () => {
    const day = `${new Date().getFullYear() + 1}-10-09`;
    const buffer = Buffer.from(`节日,日期,类型\n国庆节,${day},班\n`);
    await press(page, "Import holidays");
    await page
      .getByLabel("Calendar or table")
      .setInputFiles({ name: "days.csv", mimeType: "text/csv", buffer });
    await fill(front(page), { "A make-up day counts as": "Fri" });
    await see(row(front(page), day), "Fri");
    await checkPage(page);
    await submit(page, "Import");
    await see(row(page, "国庆节"), "Fri");
  });

  it("imports a roster, pages and searches it, and exports it", async () => {
    const rows = Array.from(
      { length: 60 },
      (_, n) => `${10100010 + n},Sample Person ${10 + n},Works`,
    );
    const buffer = Buffer.from(["Card,Name,Department", ...rows].join("\n"));
    await visit("People");
    await press(page, "Import people");
    await page
      .getByLabel("Roster file")
      .setInputFiles({ name: "roster.csv", mimeType: "text/csv", buffer });
    await see(front(page), "To add");
    await submit(page, "Import");
    await press(page, "Next page");
    await see(page, "Sample Person 69");
    await fill(page, { Search: "101,00033" });
    await see(page, "Sample Person 33");
    await until(async () => (await page.getByRole("row").count()) === 2);
    await checkPage(page);
    assert.match(await download("Export as CSV"), /^[^\n]+\n10100033,Sample Person 33[^\n]+\n$/);
  });

  it("adds a person, whose card then opens the door", async () => {
    await press(page, "Add a person");
    await fill(front(page), {
      "Full name": "Sample <b>Clerk</b>",
      Department: "Sales",
      Card: "10100010",
      Staff: true,
    });
    await press(front(page), "Add");
    assert.match(await errorBeside(page, "Card"), /10100010/);
    await checkPage(page);
    await submit(page, "Add", { Card: "021,15890" });
    await page.getByRole("heading", { name: "Sample <b>Clerk</b>" }).waitFor();
    assert.equal(await admits(2115890), true);
    await site.sim("lobby swipe 2115890 reader=1");
    await see(page.getByRole("region", { name: "Latest events" }), "Granted");
  });

  it("says why a card does not open a door", async () => {
    await fill(page, { Door: "Back", Time: "2040-01-02T12:30" });
    await see(page, "None of the card's schedules for this door is open.");
    await fill(page, { Time: "2040-01-03T10:00" });
    await see(page, "That day is in the calendar as Sample Day.");
    await checkPage(page);
    await fill(page, { Time: "2040-01-02T10:00" });
    await see(page, "Card 2115890 opens Back.");
  });

  it("edits a card's terms and own doors", async () => {
    await press(part("Card 2115890"), "Edit");
    await submit(page, "Save", {
      "Last day": "2041-05-06",
      "Stops at": "17:30",
      "Keypad PIN": "4321",
      Back: true,
    });
    await see(page, "Until 2041-05-06 17:30");
    const { has_pin, doors } = await get("/cards/2115890");
    assert.deepEqual([has_pin, doors], [true, [{ door: "Back", schedule: "Always" }]]);
    await press(part("Card 2115890"), "Edit");
    await submit(page, "Save", { "Remove the PIN": true, "Stops at": "" });
    const card = await get("/cards/2115890");
    assert.deepEqual([card.has_pin, card.to, card.until], [false, "2041-05-06", null]);
  });

  it("blocks a card, and says so while its board lacks the change", async () => {
    await site.inStep();
    await site.sim("lobby power off");
    await press(page, "Block");
    await submit(page, "Block");
    await see(page, "These boards do not have every change yet");
    await see(page, "With what it holds, it opens.");
    await site.sim("lobby power on");
    assert.equal(await admits(2115890), false);
    await press(page, "Unblock");
    await see(page, "Card 2115890 is unblocked.");
    assert.equal(await admits(2115890), true);
  });

  it("replaces a card with one tapped on the desk reader, and enrols another", async () => {
    await press(page, "Replace");
    await site.sim("desk present 01A062BD");
    await until(async () => (await page.getByLabel("New card").inputValue()) === "3177357313");
    await submit(page, "Replace");
    await see(part("Card 2115890"), "Replaced by");
    assert.deepEqual([await admits(2115890), await admits(9840961)], [false, true]);
    await visit("People");
    await site.sim("desk present 02B062BD");
    await press(page, "Enrol");
    await submit(page, "Enrol", { "Holder's name": "Sample Newcomer" });
    await see(page.locator(".notice"), "Sample Newcomer");
    await site.sim("desk remove");
  });

  it("renames a department", async () => {
    await visit("Departments");
    await press(row(page, "Works"), "Edit");
    await submit(page, "Save", { Name: "Plant" });
    await see(row(page, "Plant"), "60");
  });

  it("lets a guard issue and end a pass, and change nothing else", async () => {
    const guard = await site.open("guard", "/people/visitors");
    await press(guard, "Issue a pass");
    await submit(guard, "Issue", {
      "Full name": "Sample Visitor",
      Card: "10100099",
      "Stops at": "2040-01-03T17:00",
      Front: true,
    });
    await see(row(guard, "Sample Visitor"), "Until 2040-01-03 17:00");
    await checkPage(guard);
    await press(guard, "End the pass");
    await submit(guard, "End the pass");
    await see(guard, "No visitor holds a pass.");
    await guard.goto("/access/doors");
    assert.equal(await guard.getByLabel("Door mode").isDisabled(), true);
    assert.equal(await guard.getByRole("button", { name: "Save" }).count(), 0);
    await guard.close();
  });

  it("sets a door's options, and leaves the rest to the board", async () => {
    await visit("Access", "Door options");
    await fill(page, { Door: "Back" });
    await fill(page, { "Unlock time (seconds)": "4.55" });
    await press(page, "Save");
    assert.match(await errorBeside(page, "Unlock time (seconds)"), /in tenths/);
    await fill(page, {
      "Unlock time (seconds)": "4.5",
      "Waits for a first card during": "Office",
      "After the first card": "The door stays open",
      "PIN after the card": "On the way in",
      "Cards needed": "2",
      "Group 2": "1",
      "Password 1": "4711",
    });
    await checkPage(page);
    assert.deepEqual(await save("/doors/Back/options", (door) => door.open_ms), {
      ...(await get("/doors/Front/options")),
      door: "Back",
      number: 2,
      open_ms: 4500,
      first_card_schedule: "Office",
      first_card_then: "open",
      keypad: "in",
      multi_cards: 2,
      multi_groups: [0, 1, 0, 0, 0, 0, 0, 0],
      super_password_count: 1,
    });
    await see(page, "Now set: 1.");
    assert.equal(await page.getByLabel("Password 1").inputValue(), "");
  });

  it("sets a board's options and an expansion output", async () => {
    await visit("Board options");
    await fill(page, { Interlock: "Front + Back", "Forced open": true, "Duress PIN": "135790" });
    const board = await save("/devices/lobby/options", (saved) => saved.has_duress_pin);
    assert.deepEqual(
      [board.interlock, board.alarms, board.anti_passback],
      ["1+2", ["forced"], null],
    );
    await press(row(page, "Output 2"), "Edit");
    await submit(page, "Save", {
      "What it does": "Switched on by events",
      Back: true,
      "Fire alarm": true,
    });
    await see(row(page, "Output 2"), "Fire alarm");
    const { outputs } = await get("/devices/lobby/options");
    assert.deepEqual(outputs[1], { doors: [2], events: ["fire"], on_ms: 10000, holds: [] });
    await checkPage(page);
  });

  it("shows who is inside", async () => {
    await visit("Attendance");
    await see(page, "Inside now: 1");
    await checkPage(page);
  });

  it("stops counting a door", async () => {
    await visit("How doors count");
    await press(row(page, "Front"), "Edit");
    await submit(page, "Save", { "A swipe is": "Not counted" });
    await visit("Inside now");
    await see(page, "Inside now: 0");
  });
});
