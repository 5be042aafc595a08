// A manager's month: set the shifts, mend the days, close the month and hand it to payroll.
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

// The month before last can be closed on any day. Its days are counted from its first Monday.
const now = new Date();
const first = new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - 2, 1));
const MONTH = first.toISOString().slice(0, 7);
const day = (after) =>
  `${MONTH}-${String(1 + ((8 - first.getUTCDay()) % 7) + after).padStart(2, "0")}`;

const ROSTER = `Card,ID,Name,Department,From
10100001,E1,Sample Clerk,Office,${day(0)}
10100002,E2,Sample Guard,Security,${day(0)}
`;
const CLERKS_SWIPES = [
  [0, "08:55", 1],
  [1, "02:30", 2],
  [1, "09:00", 1],
  [2, "13:00", 1],
  [2, "18:00", 2],
];

const visit = (name) => page.getByRole("link", { name, exact: true }).first().click();
const clerkOn = (after) => row(page, "Sample Clerk").filter({ hasText: day(after) });

async function addBoardWithSwipes(name, serial, swipes) {
  const { link } = await site.sim(`add door name=${name} serial=${serial}`);
  await site.sim(`${name} grant 10100001 1`);
  for (const [after, time, reader] of swipes) {
    await site.sim(`${name} clock ${day(after)}T${time}:00 frozen=on`);
    await site.sim(`${name} swipe 10100001 reader=${reader}`);
  }
  await site.sim(`${name} clock ${day(20)}T00:00:00 frozen=off`);
  await site.call("POST", "/devices", { name, kind: "door", link, serial, doors: [name] });
  await until(async () => {
    const { items } = await site.call("GET", `/events?kind=granted&device=${name}`);
    return items.length === swipes.length;
  });
}

const upload = (label, text) =>
  page
    .getByLabel(label)
    .setInputFiles({ name: "file.csv", mimeType: "text/csv", buffer: Buffer.from(text) });

async function reported(after, staffId) {
  const { items } = await site.call("GET", `/reports/attendance/days?from=${day(after)}`);
  return items.find(({ key }) => key === staffId);
}

async function showWeek(status = "All") {
  await visit("By day");
  await fill(page, { "First day": day(0), "Last day": day(3), Status: status });
}

async function showMonth() {
  await visit("By month");
  await fill(page, { Month: MONTH });
  await see(page, `Totals for ${MONTH}`);
}

async function download(name) {
  const [file] = await Promise.all([page.waitForEvent("download"), visit(name)]);
  return readFileSync(await file.path(), "utf8");
}

describe("a manager's month", () => {
  before(async () => {
    await site.start();
    await site.call("POST", "/roster", ROSTER);
    await addBoardWithSwipes("Front", 30001, CLERKS_SWIPES);
    page = await site.open("manager", "/attendance/shifts");
  });
  after(() => site.stop());

  it("puts everybody on a shift, and the guards on a rota", async () => {
    await press(page, "Add a work shift");
    await submit(page, "Save", { Name: "Office hours", "Break (minutes)": "60" });
    await press(page, "Add a work shift");
    await submit(page, "Save", { Name: "Duty", Starts: "08:00", Ends: "08:00" });
    await see(row(page, "Duty"), "08:00–08:00");
    await press(page, "Add a rota");
    await submit(page, "Save", { Name: "One in three", "Days in the cycle": "3", "Day 1": "Duty" });
    await see(page, "Duty → Day off → Day off");
    await press(page, "Assign a work shift");
    await submit(page, "Save", { "Work shift": "Office hours", "First day (optional)": day(0) });
    await press(page, "Assign a work shift");
    await submit(page, "Save", {
      "Work shift": "Rota: One in three",
      "Starts the cycle at": "Day 3 · Day off",
      "Applies to": "A department",
      Department: "Security",
      "First day (optional)": day(0),
    });
    await see(row(page, "Security"), "Rota: One in three");
    await showWeek();
    await see(row(page, "Sample Guard").filter({ hasText: day(1) }), "Duty");
    await see(clerkOn(0), "510 min overtime");
    await checkPage(page);
  });

  it("enters a missed swipe and half a day's leave from the days that lack them", async () => {
    await press(clerkOn(1), "Add swipe");
    await submit(page, "Save", { Time: "18:00", Reason: "Left the card on the desk" });
    await see(clerkOn(1), "Swipe corrected");
    await see(clerkOn(2), "240 min late");
    await press(clerkOn(2), "Leave");
    await submit(page, "Save", {
      "Kind of leave": "Sick leave",
      "Whole days": false,
      Ends: "13:00",
      Reason: "Dentist",
    });
    await see(clerkOn(2), "Sick leave");
    assert.doesNotMatch(await clerkOn(2).innerText(), /late/);
    await visit("Corrected swipes");
    await see(row(page, "Left the card on the desk"), "manager");
    await visit("Leave");
    await see(row(page, "Dentist"), `${day(2)} 13:00`);
  });

  it("is asked from which day a new department holds", async () => {
    await visit("Sample Clerk");
    await press(page, "Edit details");
    await submit(page, "Save", { Department: "Sales", "Holds from": day(2) });
    await visit("Attendance");
    await showWeek("Present");
    await see(clerkOn(1), "Office");
    await see(clerkOn(2), "Sales");
  });

  it("voids a wrong swipe, and withdraws that again", async () => {
    await visit("Corrected swipes");
    await press(page, "Void a wrong swipe");
    await fill(front(page), { Person: "Sample Cl" });
    await press(front(page), "Sample Clerk · Sales");
    await fill(front(page), { Date: day(2), Time: "18:01", Reason: "Lent the card" });
    await press(front(page), "Save");
    assert.match(await errorBeside(page, "Time"), /no swipe/);
    await checkPage(page);
    await submit(page, "Save", { Time: "18:00" });
    await see(row(page, "Lent the card"), "Voided");
    assert.equal((await reported(2, "E1")).status, "incomplete");
    await press(row(page, "Lent the card"), "Remove");
    await submit(page, "Remove");
    assert.equal((await reported(2, "E1")).status, "present");
  });

  it("is asked from which day holidays, and the moves of many people, hold", async () => {
    const guards = (member, ...days) =>
      Promise.all(days.map(async (after) => (await reported(after, "E2"))[member]));
    await page.goto("/access/holidays");
    await press(page, "Import holidays");
    await upload("Calendar or table", `Name,From,To\nSample Days,${day(7)},${day(10)}\n`);
    await see(front(page), "The file has no days to add.");
    await fill(front(page), { "Holds from": day(7) });
    await see(row(front(page), "Sample Days"), day(10));
    await checkPage(page);
    await submit(page, "Import");
    await press(row(page, "Sample Days"), "Edit");
    await submit(page, "Save", { "Last day (optional)": day(8), "Holds from": day(10) });
    assert.deepEqual(await guards("day_type", 9, 10), ["holiday", "working"]);
    await press(row(page, "Sample Days"), "Remove");
    await submit(page, "Remove", { "Holds from": day(8) });
    assert.deepEqual(await guards("day_type", 7, 8), ["holiday", "rest"]);

    await visit("People");
    await page.getByRole("checkbox", { name: "Select Sample Guard", exact: true }).click();
    await press(page.getByRole("group", { name: "Selected people" }), "Department");
    await submit(page, "Apply to 1", { Department: "Yard", "Holds from": day(14) });
    await press(page, "Import people");
    await upload("Roster file", "Card,ID,Department\n10100002,E2,Gate\n");
    await fill(front(page), { "Holds from": day(15) });
    await submit(page, "Import");
    assert.deepEqual(await guards("department", 13, 14, 15), ["Security", "Yard", "Gate"]);
    await visit("Attendance");
  });

  it("closes the month, which then refuses a change and shows a late record", async () => {
    await showMonth();
    await press(page, "Close the month");
    await submit(page, "Close the month");
    await see(page, "Closed by manager");
    await checkPage(page);
    const sheet = await download("Export as CSV");
    assert.match(sheet, /Staff ID,Full name,Department,/);
    assert.match(
      sheet,
      /E1,Sample Clerk,Sales,.*16\.58 \(Overtime\),8 \(Corrected\),4 \(Sick leave\),Absent/,
    );

    await visit("Work shifts");
    await press(row(page, "09:00–18:00"), "Edit");
    await fill(front(page), { Starts: "08:00", "Holds from": day(0) });
    await press(front(page), "Save");
    assert.match(await errorBeside(page, "Holds from"), /that month is closed/);
    await submit(page, "Save", { "Holds from": "" });
    await see(page, "08:00–18:00");

    await addBoardWithSwipes("Back", 30002, [[3, "09:00", 1]]);
    await showMonth();
    assert.equal(await download("Export as CSV"), sheet);
    await visit("Swipes that came too late");
    await see(clerkOn(3), "Came after closing: 1");
    await see(clerkOn(3), "Absent");
  });

  it("gives the sheet in Chinese, on a phone", async () => {
    page = await site.open("manager", `/attendance/month?month=${MONTH}`, {
      ...PHONE,
      locale: "zh-CN",
    });
    await see(page, "已由 manager");
    await checkPage(page);
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("CSV").click(),
    ]);
    assert.match(readFileSync(await file.path(), "utf8"), /工号,姓名,部门,[^]*4 \(病假\),缺勤/);
  });
});
