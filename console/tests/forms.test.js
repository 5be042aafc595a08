// A form loses nothing: neither what somebody else has saved, nor what has been typed into it.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import {
  checkPage,
  fill,
  front,
  PASSWORD,
  press,
  row,
  see,
  Site,
  submit,
  until,
} from "./harness.js";

describe("forms", () => {
  const site = new Site();
  let page;
  const name = () => page.getByLabel("Name", { exact: true });
  const link = (text) => page.getByRole("link", { name: text, exact: true }).click();
  const question = () => page.getByRole("dialog", { name: "Discard your changes?" });

  before(async () => {
    await site.start();
    const board = { name: "hall", kind: "door", link: "/dev/no-such-port", serial: 21001 };
    await site.call("POST", "/devices", { ...board, doors: ["Front", "Server Room"] });
    const doors = [{ door: "Front" }, { door: "Server Room" }];
    await site.call("POST", "/groups", { name: "Staff", doors });
    page = await site.open("manager", "/access/groups");
  });
  after(() => site.stop());

  it("does not bring back a door that somebody else took out of the group", async () => {
    await press(row(page, "Staff"), "Edit");
    await site.call("DELETE", "/groups/Staff/doors/Server%20Room");
    await name().fill("Employees");
    await press(front(page), "Save");
    await see(front(page), "Doors: removed Server Room");
    await checkPage(page);
    assert.equal((await site.call("GET", "/groups/Staff")).doors.length, 1);

    await submit(page, "Save");
    const { doors } = await site.call("GET", "/groups/Employees");
    assert.deepEqual(doors, [{ door: "Front", schedule: "Always" }]);
  });

  it("does not remove a group that somebody else has changed, until that has been seen", async () => {
    await site.call("POST", "/groups", { name: "Spare" });
    await page.reload();
    await press(row(page, "Spare"), "Remove");
    await site.call("PATCH", "/groups/Spare", { doors: [{ door: "Front" }] });
    await press(front(page), "Remove");
    await see(front(page), "Nothing was done");
    await press(front(page), "Cancel");
    await see(row(page, "Spare"), "Front");
    await press(row(page, "Spare"), "Remove");
    await submit(page, "Remove");
    await row(page, "Spare").waitFor({ state: "detached" });
  });

  it("asks before a changed dialog is closed, and not otherwise", async () => {
    await press(row(page, "Employees"), "Edit");
    await page.keyboard.press("Escape");
    await name().waitFor({ state: "detached" });

    await press(row(page, "Employees"), "Edit");
    await name().fill("Typed");
    for (let times = 0; times < 2; times++) {
      await page.keyboard.press("Escape");
      await question().waitFor();
      await page.keyboard.press("Escape");
      await question().waitFor({ state: "detached" });
    }
    assert.equal(await name().inputValue(), "Typed");
    await press(page, "Cancel");
    await press(question(), "Discard");
    await name().waitFor({ state: "detached" });
  });

  it("asks before a changed page is left by a link, by Back or by a reload", async () => {
    await link("Schedules");
    await link("Add a schedule");
    await name().fill("Nights");
    await link("People");
    await press(question(), "Keep editing");
    const asked = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => location.reload()));
    await (await asked).dismiss();
    await page.evaluate(() => history.back());
    await press(question(), "Keep editing");
    assert.match(page.url(), /schedules\/new$/);
    assert.equal(await name().inputValue(), "Nights");

    await page.evaluate(() => history.back());
    await press(question(), "Discard");
    await name().waitFor({ state: "detached" });
    await until(() => page.url().endsWith("/schedules"));
  });

  it("keeps a form in a page that is saved twice, and what is typed while others save", async () => {
    await page.goto("/access/doors/Front");
    const seconds = page.getByLabel(/\(seconds\)/).first();
    const saved = async () => (await site.call("GET", "/doors/Front/options")).open_ms;
    for (const value of [4, 5]) {
      await seconds.fill(String(value));
      await press(page, "Save");
      await until(async () => (await saved()) === value * 1000);
      await page.locator("form[data-changed]").waitFor({ state: "detached" });
    }
    await seconds.fill("6");
    await site.call("PATCH", "/doors/Front/options", { open_ms: 7000 });
    await press(page, "Save");
    await see(page, "was 5, is now 7");
    await press(page, "Save");
    await until(async () => (await saved()) === 6000);
    await page.locator("form[data-changed]").waitFor({ state: "detached" });
  });

  it("says why an export failed", async () => {
    await page.goto("/people?group=Gone");
    await page.getByLabel("Export as Excel").click();
    await see(page.locator(".toasts"), "Gone");
  });

  it("keeps a half-filled form out of sight when the login ends, and says why", async () => {
    await page.goto("/access/groups");
    await press(page, "Add a group");
    await name().fill("Half filled");
    await site.call("DELETE", "/operators/manager/sessions");
    const login = page.getByRole("dialog", { name: "Log in" });
    await see(login, "since an admin logged you out");
    await page.keyboard.press("Escape");
    await checkPage(page);
    assert.equal(await name().isVisible(), false);

    await fill(login, { Password: PASSWORD });
    await press(login, "Log in");
    await login.waitFor({ state: "detached" });
    assert.equal(await name().inputValue(), "Half filled");
    await submit(page, "Save");
    await row(page, "Half filled").waitFor();
  });

  it("names a field in an error by its caption, with its row, in both languages", async () => {
    const long = "x".repeat(65);
    const admin = await site.open("admin", "/devices/hall");
    await press(admin.locator(".page-head"), "Edit");
    await front(admin).getByLabel("Door 2").fill(long);
    await press(front(admin), "Save");
    await see(front(admin), "Names of its doors, row 2 can have at most 64 characters");

    const storageState = await admin.context().storageState();
    const chinese = await site.browser.open(admin.url(), { locale: "zh-CN", storageState });
    await press(chinese.locator(".page-head"), "编辑");
    await fill(front(chinese), { 名称: long });
    await press(front(chinese), "保存");
    assert.match(
      await front(chinese).locator(".field-error").innerText(),
      /^名称[^a-z]+64[^a-z]+$/,
    );
  });
});
