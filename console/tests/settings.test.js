import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";

import {
  checkPage,
  errorBeside,
  fill,
  front,
  PASSWORD,
  press,
  row,
  see,
  Site,
  submit,
} from "./harness.js";

/** RFC 6238, for the time step after this one, since the server takes each code only once. */
function totp(secret, stepsAhead) {
  const bits = [...secret].map((c) =>
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(c).toString(2).padStart(5, "0"),
  );
  const key = Buffer.from(
    bits
      .join("")
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2)),
  );
  const step = Buffer.alloc(8);
  step.writeUInt32BE(Math.floor(Date.now() / 30_000) + stepsAhead, 4);
  const digest = createHmac("sha1", key).update(step).digest();
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}

describe("settings", () => {
  const site = new Site();
  let page;
  before(async () => {
    await site.start();
    page = await site.open("admin", "/settings");
  });
  after(() => site.stop());
  const tab = (name) => page.getByRole("link", { name, exact: true }).click();

  it("renames the site, and keeps users' text as text", async () => {
    await fill(page, { "Site name": "<img src=x onerror=alert(1)>" });
    await press(page, "Save");
    await see(page.locator(".brand"), "<img src=x onerror=alert(1)>");
    await checkPage(page);
  });

  it("adds an operator, with the server's error beside its field", async () => {
    await tab("Operators");
    await press(page, "Add an operator");
    await fill(front(page), { "User name": "Sample Guard", Password: "short" });
    await press(front(page), "Add");
    assert.match(await errorBeside(page, "Password"), /8/);
    await checkPage(page);
    await submit(page, "Add", { Password: PASSWORD });
    await see(row(page, "Sample Guard"), "Guard");
  });

  it("shows a guard only wall screens and their own account, and asks for their second factor", async () => {
    const guard = await site.browser.open(`${site.url}/settings/operators`);
    const logIn = async () => {
      await fill(guard, { "User name": "Sample Guard", Password: PASSWORD });
      await press(guard, "Log in");
    };
    await checkPage(guard);
    await logIn();
    await guard.getByRole("link", { name: "My account" }).click();
    const factor = guard.getByRole("region", { name: "Second factor" });
    await fill(factor, { "Current password": PASSWORD });
    assert.deepEqual(await guard.locator(".tabs a").allInnerTexts(), [
      "Wall screens",
      "My account",
    ]);
    await press(factor, "Set up");
    const secret = await factor.locator("code").innerText();
    await fill(factor, { "Code from your authenticator app": totp(secret, 0) });
    await press(factor, "Turn on");
    await see(factor, "Logging in takes a code");
    await checkPage(guard);

    await press(guard, "Log out");
    await logIn();
    await fill(guard, { "Code from your authenticator app": totp(secret, 1) });
    await press(guard, "Log in");
    await factor.waitFor();

    await press(row(page, "Sample Guard"), "Remove");
    await submit(page, "Remove");
    await guard.getByRole("heading", { name: "Log in" }).waitFor();
  });

  it("makes a token that works until it is revoked", async () => {
    await tab("API tokens");
    await press(page, "Add a token");
    await submit(page, "Add", { Name: "payroll" });
    const token = await page.getByLabel("Copy it now").inputValue();
    const ask = async () =>
      (await fetch(`${site.url}/api/v1/status`, { headers: { Authorization: `Bearer ${token}` } }))
        .status;
    await press(page, "Done");
    assert.equal(await ask(), 200);
    await press(row(page, "payroll"), "Revoke");
    await submit(page, "Revoke");
    assert.equal(await ask(), 401);
  });

  it("shows a change in the audit trail, with before and after, in the site's time", async () => {
    await tab("Audit trail");
    const { items } = await site.call("GET", "/audit");
    const { time } = items.find((entry) => entry.after?.zone);
    await see(row(page, "onerror"), `${time.slice(0, 10)} ${time.slice(11, 19)}`);
    await checkPage(page);
    await press(row(page, "onerror"), "Details");
    await see(front(page).getByRole("row").filter({ hasText: "onerror" }), "Gatehouse");
    await see(front(page).getByRole("row").filter({ hasText: "onerror" }), "Name");
    await page.keyboard.press("Escape");
  });

  it("shows names and money in the audit trail", async () => {
    const { id: person } = await site.call("POST", "/people", { name: "Orla Sample" });
    await site.call("POST", "/cards", { card: "10100018", person });
    await site.call("POST", "/passes", { card: "10100018", kind: "monthly", monthly_fee: 2000 });
    await page.reload();
    await see(page.locator("main"), "Card: 10100018 · Person: Orla Sample");
    await press(row(page, "Monthly fee: ¥20.00"), "Details");
    await see(front(page).getByRole("row").filter({ hasText: "Monthly fee" }), "¥20.00");
    await page.keyboard.press("Escape");
  });

  it("downloads a backup", async () => {
    await tab("Backup");
    const [download] = await Promise.all([page.waitForEvent("download"), tab("Download a backup")]);
    assert.match(readFileSync(await download.path(), "latin1"), /^SQLite format 3/);
  });

  it("shows the server's errors in Chinese", async () => {
    const stranger = await site.browser.open(site.url, { locale: "zh-CN" });
    await fill(stranger, { 用户名: "nobody", 密码: "not the password" });
    await press(stranger, "登录");
    await see(stranger, "用户名或密码错误");
  });

  it("speaks the browser's language, and remembers a switch", async () => {
    const chinese = await site.open("viewer", "/settings", {
      locale: "zh-CN",
      colorScheme: "dark",
    });
    await see(chinese, "我的账户");
    await checkPage(chinese);
    await press(chinese, "English");
    await chinese.reload();
    await see(chinese, "My account");
  });
});
