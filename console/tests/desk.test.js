// A card's life at the desk: enrolled, given a wallet, spent from, lost and replaced.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { checkPage, errorBeside, fill, front, press, row, see, Site, submit } from "./harness.js";

const FIRST = { uid: "01A062BD", card: "3177357313" };

describe("the card desk", () => {
  const site = new Site();
  let page;
  before(async () => {
    await site.start();
    await site.addDevice("reader", "desk", "link=pty");
    page = await site.open("manager", "/desk");
  });
  after(() => site.stop());

  const balance = (amount) => see(page.getByRole("region", { name: "Wallet" }), amount);

  async function book(verb, values, where = page) {
    await press(where, verb);
    await submit(page, verb, values);
  }

  it("enrols the card that is laid on the reader", async () => {
    await see(page, "Lay a card on the reader.");
    await site.sim(`desk present ${FIRST.uid}`);
    await see(page, FIRST.card);
    await book("Enrol", { "Holder's name": "Sample Person 01" });
    await page.getByRole("link", { name: "Sample Person 01" }).waitFor();
  });

  it("issues a wallet, tops it up, charges and refunds", async () => {
    await book("Issue a wallet", { Amount: "50" });
    await book("Top up", { Amount: "20" });
    await balance("¥70.00");
    await press(page, "Charge");
    await fill(front(page), { Amount: "71" });
    await press(front(page), "Charge");
    assert.match(await errorBeside(page, "Amount"), /balance is 70\.00.* 71\.00/i);
    await submit(page, "Charge", { Amount: "12.50", Note: "Lunch" });
    await balance("¥57.50");
    await book("Refund", { Amount: "2.50" }, row(page, "Lunch"));
    await balance("¥60.00");
    await see(page.locator("tbody tr").first(), "Refunded");
    await checkPage(page);
    assert.equal((await site.call("GET", `/wallets/${FIRST.card}`)).on_card, 6000);
  });

  it("replaces a lost card, moves its balance, and pays that out", async () => {
    await site.sim("desk remove");
    await see(page, "Lay a card on the reader.");
    await site.sim("desk present 02B173CE");
    await press(page, "Replace a lost card");
    await submit(page, "Enrol", { "The lost card": FIRST.card });
    await page.getByRole("link", { name: "Sample Person 01" }).waitFor();
    await press(page, "Take over a lost card's balance");
    await submit(page, "Move it", { "The lost card": FIRST.card });
    await balance("¥60.00");
    await book("Pay out");
    await balance("¥0.00");
  });

  it("flags a card that shows more than the ledger, until a manager clears it", async () => {
    const { card, wallet } = await site.call("GET", "/readers/desk/card");
    const hundred = "640000009BFFFFFF6400000008F708F7";
    await site.sim(`desk poke ${wallet.sector * 4} ${hundred}`);
    await site.sim("desk remove");
    await see(page, "Lay a card on the reader.");
    await site.sim("desk present 02B173CE");
    await see(page, "This card may have been copied");
    await press(page, "Clear the flag");
    await page.getByText("This card may have been copied").waitFor({ state: "hidden" });
    assert.equal((await site.call("GET", `/wallets/${card}`)).flag, null);
  });

  it("gives statements by card and by operator", async () => {
    await page.getByRole("link", { name: "Wallets" }).click();
    await see(row(page, FIRST.card), "Moved to a new card");
    await checkPage(page);
    await page.getByRole("link", { name: FIRST.card }).click();
    await see(page, "Closed: its balance moved");
    await see(row(page, "Lunch"), "−¥12.50");
    await page.getByRole("link", { name: "Takings" }).click();
    const totals = page.getByRole("region", { name: "Totals by operator" });
    await see(totals, "manager¥70.00¥60.00¥12.50¥2.50");
    await checkPage(page);
  });
});
