// Cars by their plates: a manager's passes, barred plates and classes, and a cashier's booth.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { checkPage, errorBeside, fill, front, press, row, see } from "./harness.js";
import { Site, submit } from "./harness.js";

const QUICK = "barrier_ms=5 dispense_ms=5 car_ms=10 voice_ms=1";
const hourly = (price) => ({ periods: [{ steps: [{ unit_minutes: 60, price }] }] });

describe("cars by their plates", () => {
  const site = new Site();
  let page;
  before(async () => {
    await site.start();
    await site.addDevice("lanehub", "hub", `link=tcp lanes=51,52 ${QUICK}`, { stall_ms: 60_000 });
    await site.call("POST", "/roster", "Card,Name\n10100001,Sample Person 01\n");
    await site.call("POST", "/tariffs", { name: "Cars", rules: hourly(500) });
    await site.call("POST", "/tariffs", { name: "Lorries", rules: hourly(1500) });
    await site.call("POST", "/lots", { name: "Yard", capacity: 20, tariff: "Cars" });
    const hub = { lot: "Yard", device: "hub", close_ms: 0 };
    await site.call("POST", "/lanes", { ...hub, name: "Side", direction: "entry", address: 51 });
    await site.call("POST", "/passes", { card: "10100001", kind: "free", plate: "京N00001" });
    page = await site.open("manager", "/parking/passes");
  });
  after(() => site.stop());

  const tab = (name) => page.locator(".tabs").getByRole("link", { name, exact: true }).click();
  const passOf = (name) => site.call("GET", `/passes/${encodeURIComponent(name)}`);

  it("adds a pass for two plates with no card, and renews it by the printed code", async () => {
    await press(page, "Add a pass");
    await fill(front(page), { "Car's owner": "Sample Family", "Monthly fee": "300" });
    await press(front(page), "Save");
    assert.match(await errorBeside(page, "Plates"), /needs a card or a plate/);
    await front(page).getByLabel("Plates").fill("京a·00001\n京A00002");
    await checkPage(page);
    //SHOT form
    await submit(page, "Save", { "A car beyond those": "Is refused" });
    await press(row(page, "京A00001"), "Renew");
    await submit(page, "Take payment", { "Paid by": "WeChat or Alipay" });
    await see(front(page), "京A00001 京A00002");
    await press(page, "Close");
    await see(row(page, "Sample Family"), "Days left");
    assert.equal((await passOf("京A00002")).extra_car, "refused");
  });

  it("admits a noted plate only when told to", async () => {
    await press(row(page, "京N00001 (a note)"), "Edit");
    await submit(page, "Save", { Phone: "010-00000001" });
    assert.deepEqual((await passOf("10100001")).plates, []);
    await press(row(page, "010-00000001"), "Edit");
    await press(front(page), "Admit this plate");
    await submit(page, "Save", { Card: "" });
    assert.equal((await passOf("京N00001")).card, null);
  });

  it("imports a file once its faults are mended, and finds a pass by its owner", async () => {
    const choose = (text) =>
      page
        .getByLabel("File of passes")
        .setInputFiles({ name: "passes.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await press(page, "Import");
    await choose("车主,车牌号,到期日期\n示例甲,沪B00001,2040-02-30\n");
    await see(row(page, "到期日期"), "2040-02-30");
    await choose(
      "车主,车牌号,到期日期,月租费\n示例甲,沪B00001、沪B00002,2040-02-28,280\n,京A00002,,350\n",
    );
    await see(row(front(page), "京A00002"), "¥300.00 → ¥350.00");
    await checkPage(page);
    //SHOT import
    await submit(page, "Import");
    //SHOT list
    await fill(page, { "Plate, name or card": "示例" });
    await row(page, "Sample Family").waitFor({ state: "detached" });
    await see(row(page, "沪B00002"), "2040-02-28");
  });

  it("bars a plate, and admits another again", async () => {
    await tab("Barred plates");
    for (const Plate of ["京X00001", "京X00002"]) {
      await press(page, "Bar a plate");
      await submit(page, "Bar it", { Plate, Reason: "Broke the barrier" });
    }
    await press(row(page, "京X00002"), "Remove");
    await submit(page, "Remove");
    await row(page, "京X00002").waitFor({ state: "detached" });
    await see(row(page, "京X00001"), "Broke the barrier");
  });

  it("gives yellow plates a tariff, and keeps an entry for passes", async () => {
    await tab("Lots");
    await press(row(page, "/ 20"), "Edit");
    await front(page).getByText("Tariffs by the colour of the plate").click();
    //SHOT lot
    await submit(page, "Save", { "Yellow: large vehicles": "Lorries" });
    await see(row(page, "/ 20"), "Yellow: large vehicles · Lorries");
    await press(row(page, "Side"), "Edit");
    await submit(page, "Save", { "Passes only": true });
    await see(row(page, "Side"), "Passes only");
  });
});
