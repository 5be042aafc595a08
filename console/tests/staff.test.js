// A manager's month: finding people, changing many at once, leavers, and the way back to a list.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { checkPage, fill, front, press, row, see, Site, submit, until } from "./harness.js";

const site = new Site();
let page;
const total = async (query) => (await site.call("GET", `/people?${query}`)).total;
const visit = (name) => page.getByRole("link", { name, exact: true }).first().click();
const bar = () => page.getByRole("group", { name: "Selected people" });
const tick = (name) => page.getByRole("checkbox", { name, exact: true }).click();
const names = () => page.locator("tbody .holder a").allInnerTexts();
const startsWith = (...wanted) =>
  until(async () => String((await names()).slice(0, wanted.length)) === String(wanted), wanted);

describe("a manager's month", () => {
  before(async () => {
    await site.start();
    await site.call("POST", "/groups", { name: "Staff" });
    await site.call("POST", "/groups", { name: "Lab" });
    const works = Array.from(
      { length: 120 },
      (_, n) => `${1001 + n},Sample ${n + 1},E${n + 1},Works`,
    );
    const office = ["张", "曾", "安", "李"].map(
      (name, n) => `${2001 + n},${name}样例,C${n},Office`,
    );
    await site.call("POST", "/roster", ["Card,Name,ID,Department", ...works, ...office].join("\n"));
    page = await site.open("manager", "/people");
  });
  after(() => site.stop());

  it("counts, and sorts by number and by pinyin", async () => {
    await see(page, "124 in all");
    await startsWith("Sample 1", "Sample 2");
    await press(page, "Full name");
    await startsWith("张样例", "曾样例", "李样例", "安样例", "Sample 120");
    await press(page, "Staff ID");
    await startsWith("张样例", "曾样例", "安样例");
  });

  it("comes back to the same search, page, ticks and scroll", async () => {
    await fill(page, { Search: "sample", Department: "Works" });
    await see(page, "120 in all");
    await press(page, "Next page");
    await tick("Select Sample 90");
    for (const goBack of [() => visit("Back"), () => page.goBack()]) {
      await page.getByRole("link", { name: "Sample 88" }).scrollIntoViewIfNeeded();
      const scroll = await page.evaluate(() => window.scrollY);
      assert.ok(scroll > 500);
      await visit("Sample 88");
      await page.getByRole("heading", { name: "Sample 88" }).waitFor();
      await goBack();
      await see(page, "Page 2 of 3");
      await until(async () => (await page.evaluate(() => window.scrollY)) === scroll);
      assert.equal(await page.getByLabel("Search").inputValue(), "sample");
      await see(bar(), "1 selected");
    }
    await checkPage(page);
  });

  it("gives a group to all that match but one", async () => {
    await press(bar(), "Select all 120 that match");
    await tick("Select Sample 90");
    await press(bar(), "Access groups");
    await submit(page, "Apply to 119", { Staff: true });
    await see(row(page, "Sample 89"), "Staff");
    assert.equal(await total("group=Staff"), 119);
  });

  it("selects a pasted list, names unknown IDs, and gives a department and an end date", async () => {
    await press(page, "Select by staff IDs");
    await page.getByLabel("Staff IDs", { exact: true }).fill("E51\nE52，E53\nE999");
    await see(front(page).locator(".notice"), "E999");
    await submit(page, "Select the 3 found");
    await press(bar(), "Cards' end date");
    await submit(page, "Apply to 3", { "Cards' end date": "2040-06-30" });
    assert.equal((await site.call("GET", "/cards/1052")).to, "2040-06-30");
    await press(bar(), "Department");
    await submit(page, "Apply to 3", { Department: "Research" });
    await see(page, "117 in all");
  });

  it("makes leavers of an uploaded list", async () => {
    const buffer = Buffer.from("\uFEFF姓名,工号\n甲,E1\n乙,E2\n", "utf16le");
    await press(page, "Select by staff IDs");
    await page
      .getByLabel("Or a file")
      .setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer });
    await submit(page, "Select the 2 found");
    await press(bar(), "Leaving day");
    await submit(page, "Apply to 2", { "Leaving day": "2020-01-31" });
    await see(page, "115 in all");
    await fill(page, { Status: "Has left" });
    await see(row(page, "Sample 2"), "2020-01-31");
  });

  it("takes a leaver back, stops their card with a reason, and gives them a leaving day", async () => {
    await visit("Sample 2");
    await see(page, "Holder has left");
    await press(page, "Rejoin");
    await submit(page, "Rejoin");
    await see(page.locator(".card-box .badge"), "Valid");
    await press(page, "Block");
    await submit(page, "Block", { Reason: "Suspended" });
    await see(page, "Blocked · Suspended");
    await press(page, "Leaving day");
    await submit(page, "Save", { "Leaving day": "2040-03-31" });
    await see(page.locator(".facts"), "2040-03-31");
    assert.equal(await total("status=leaving"), 1);
  });

  it("lets a department carry a group", async () => {
    await visit("People");
    await visit("Departments");
    await press(row(page, "Research"), "Edit");
    await submit(page, "Save", { Lab: true });
    await visit("Research");
    await see(row(page, "Sample 51"), "Staff · Lab");
  });

  it("does not call every stopped card lost in Chinese", async () => {
    await page.getByRole("button", { name: "中文" }).click();
    await fill(page, { 部门: "全部", 状态: "有停用卡" });
    await see(row(page, "Sample 2"), "已停用 · 暂停使用");
    await see(page, "共 1 条");
  });
});
