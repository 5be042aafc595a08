// Being told of a fire, and the roll-call that follows.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import {
  checkPage,
  errorBeside,
  fill,
  PHONE,
  press,
  row,
  see,
  Site,
  submit,
  until,
} from "./harness.js";

const CROWD = 3000;

describe("a fire", () => {
  const site = new Site();
  const robot = { answer: '{"errcode":310000,"errmsg":"keywords not in content"}', texts: [] };
  const listener = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    robot.texts.push(JSON.parse(body).text.content);
    response.end(robot.answer);
  });
  let page, other;
  const box = (where, name) => where.getByRole("checkbox", { name });

  /** So many swipes through a simulator would take too long. */
  function bringCrowdIn() {
    execFileSync("sqlite3", [
      join(site.folder, "site/gatehouse.db"),
      ".timeout 60000",
      `INSERT INTO departments (name) SELECT 'Shop ' || value FROM generate_series(1, 12);
       INSERT INTO people (key, name, department_id)
         SELECT 'S' || value, 'Sample ' || value, (SELECT id FROM departments
           WHERE name = 'Shop ' || (value % 12 + 1)) FROM generate_series(1, ${CROWD});
       INSERT INTO presence SELECT id, unixepoch(), 'Front', 1 FROM people WHERE key LIKE 'S%';`,
    ]);
  }

  before(async () => {
    await once(listener.listen(0, "127.0.0.1"), "listening");
    await site.start();
    const hall = { serial: 21001, doors: ["Front", "Back"] };
    await site.addDevice("door", "hall", "serial=21001 layout=v80", hall);
    await site.call("PATCH", "/devices/hall/options", { alarms: ["fire"] });
    await site.call("POST", "/roster", "Card,Name,Department,Front\n10101001,张三,仓库,Y\n");
    await site.call("PATCH", "/people/1", { phone: "010 5550 0100" });
    await site.inStep();
    await site.sim("hall swipe 10101001 1");
    await until(async () => (await site.call("GET", "/reports/inside")).total === 1);
    const annex = { kind: "door", link: "/dev/no-such-port", serial: 21002, doors: ["Yard"] };
    await site.call("POST", "/devices", { name: "annex", ...annex });
    bringCrowdIn();
    page = await site.open("admin", "/settings/notices");
  });
  after(async () => {
    await site.stop();
    listener.close();
  });

  it("is told to a group chat, once the test has shown what the robot wants", async () => {
    await press(page, "Add a channel");
    await fill(page, { Name: "guards", "SMTP server": "127.0.0.1", "Sender's address": "gate" });
    await press(page, "Save");
    assert.match(await errorBeside(page, "Sender's address"), /email address/);
    await fill(page, {
      "Send by": "DingTalk",
      "Robot's webhook URL": `http://127.0.0.1:${listener.address().port}/?access_token=sample`,
      "Language of the messages": "中文",
      "Send every kind of alarm": false,
      "Fire alarm": true,
      "Backup failed": true,
    });
    await checkPage(page);
    await submit(page, "Save");
    await press(row(page, "guards"), "Test");
    await see(row(page, "guards"), "the robot wants a keyword");

    robot.answer = '{"errcode":0,"errmsg":"ok"}';
    await press(row(page, "guards"), "Edit");
    assert.equal(await page.getByLabel("Robot's webhook URL").inputValue(), "");
    await submit(page, "Save", { Keyword: "门禁" });
    await press(row(page, "guards"), "Test");
    await see(row(page, "guards"), "Delivering");
    await site.sim("hall fire on");
    await until(() => robot.texts.some((text) => /^门禁 .*火警/.test(text)));
  });

  it("starts one roll-call with a tap on each of two phones, which see each other's ticks", async () => {
    await page.setViewportSize(PHONE.viewport);
    other = await site.open("guard", "/", { ...PHONE, locale: "zh-CN" });
    await Promise.all([press(page, "Roll-call"), press(other, "疏散点名")]);
    await see(page, "3001 of 3001 unaccounted for");
    await see(other, "共 3001 人，3001 人未到");
    assert.equal(page.url(), other.url());
    await see(page, "annex (Yard");

    await other.getByRole("button", { name: /^仓库/ }).click();
    await box(other, "张三").check();
    await see(page, "3000 of 3001 unaccounted for");
    await fill(page, { "Find a person": "张" });
    assert.ok(await box(page, "张三").isChecked());
    const call = page.getByRole("link", { name: "Call 张三" });
    assert.equal(await call.getAttribute("href"), "tel:01055500100");
    await checkPage(page);
  });

  it("keeps a tick that cannot be sent, across a reload", async () => {
    await page.route("**/marks", (route) => route.abort());
    await fill(page, { "Find a person": "S2999" });
    await box(page, "Sample 2999").check();
    await see(page, "Ticks not sent yet: 1");
    page.once("dialog", (dialog) => dialog.accept());
    await page.reload();
    await see(page, "Ticks not sent yet: 1");
    assert.equal((await site.call("GET", "/roll-calls/1")).missing, CROWD);
    await page.unroute("**/marks");
    await see(other, "2999 人未到");
  });

  it("prints everybody, with the warning", async () => {
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    await page.emulateMedia({ media: "print" });
    const sheet = page.locator(".roll-sheet");
    await see(sheet, "annex (Yard");
    assert.equal(await sheet.locator("tbody tr").count(), CROWD + 1);
    assert.equal(await sheet.locator(".box", { hasText: "✓" }).count(), 2);
    assert.ok(await page.locator(".shell").isHidden());
    await page.emulateMedia({ media: "screen" });
  });

  it("ends on every phone, and a drill starts from the menu", async () => {
    await press(page, "End the roll-call");
    await submit(page, "End the roll-call");
    await see(other, "本次点名已结束");
    await press(page, "Menu");
    await page.getByRole("link", { name: "Roll-call" }).click();
    await press(page, "Start a roll-call");
    await see(page, "3001 of 3001 unaccounted for");
  });

  it("warns a phone that shows the drill of a new fire, whose list has no ticks", async () => {
    await site.call("POST", "/roll-calls/2/marks", { people: [1] });
    await see(page, "3000 of 3001 unaccounted for");
    await site.sim("hall fire off");
    await site.sim("hall fire on");
    await see(page, "There has been a new fire alarm");
    await checkPage(page);
    await press(page.locator(".roll-status"), "Roll-call");
    await see(page, "3001 of 3001 unaccounted for");
  });
});
