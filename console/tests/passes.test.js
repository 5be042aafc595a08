// Cars by their plates: a manager's passes, barred plates and classes, and a cashier's booth.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { checkPage, errorBeside, fill, front, press, row, see } from "./harness.js";
import { Site, submit, until } from "./harness.js";

const QUICK = "barrier_ms=5 dispense_ms=5 car_ms=10 voice_ms=1";
const hourly = (price) => ({ periods: [{ steps: [{ unit_minutes: 60, price }] }] });

const HOUR_MS = 3_600_000;
const LAPTOP = { viewport: { width: 1366, height: 768 } };

describe("cars by their plates", () => {
  const site = new Site();
  let page;
  before(async () => {
    await site.start("--cameras", "127.0.0.1:0");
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

  describe("at the booth", () => {
    before(async () => {
      for (const [name, direction] of [
        ["In", "entry"],
        ["Out", "exit"],
      ]) {
        const camera = { name: `camera-${name}`, kind: "camera", model: "vzenith" };
        const { push_url: url } = await site.call("POST", "/devices", camera);
        await site.sim(`add camera name=${camera.name} url=${url}`);
        await site.call("POST", "/lanes", { name, direction, lot: "Yard", device: camera.name });
      }
      await site.inStep();
      await page.close();
      page = await site.open("cashier", "/", LAPTOP);
    });

    const region = (name) => page.getByRole("region", { name, exact: true });
    const lastCars = (way) => page.getByRole("group", { name: `Last cars ${way}` });
    const due = (text) => page.locator(".booth-due", { hasText: text }).waitFor();
    const reads = (lane, plate, colour = "blue") =>
      site.sim(`camera-${lane} read colour=${colour} ${plate && `plate=${plate}`}`);
    const stayOf = async (plate) =>
      (await site.call("GET", `/stays?plate=${encodeURIComponent(plate)}`)).items[0];

    async function nextSecond() {
      const time = async () => (await site.call("GET", "/status")).time;
      const first = await time();
      await until(async () => (await time()) !== first);
    }

    /** A stay of no seconds is free, so this also waits for the next second. */
    async function enters(plate, colour) {
      await reads("In", plate, colour);
      await see(lastCars("in"), plate);
      await nextSecond();
    }

    /** Names of keys are pressed, and anything else is typed. */
    async function keys(...strokes) {
      for (const stroke of strokes)
        if (/^(F\d+|Shift.*|Arrow.*|Enter|Tab)$/.test(stroke)) await page.keyboard.press(stroke);
        else await page.keyboard.type(stroke);
    }

    async function inDialog(key, ...strokes) {
      await page.locator(`[aria-keyshortcuts="${key}"]:enabled`).waitFor();
      await keys(key);
      const dialog = await page.locator("dialog[open]").elementHandle();
      await keys(...strokes, "Enter");
      await dialog.waitForElementState("hidden");
    }

    async function allInSight() {
      const spill = await page.evaluate(() => document.documentElement.scrollHeight - innerHeight);
      assert.equal(spill, 0);
    }

    const hasLeft = (name) => see(lastCars("out"), name);

    it("is where a cashier lands, with the free spaces and a running clock", async () => {
      assert.equal(new URL(page.url()).pathname, "/booth");
      await fill(page, { Entrance: "In" });
      await see(page, "Free spaces20");
      const first = await page.getByRole("timer").innerText();
      await until(async () => (await page.getByRole("timer").innerText()) !== first);
      await enters("京C10001", "yellow");
      await see(page, "Free spaces19");
    });

    it("shows both pictures and the class's fee, and takes it by one key", async () => {
      await reads("Out", "京C10001", "yellow");
      await due("¥15.00");
      for (const picture of await region("Out").getByRole("img").all())
        await until(() => picture.evaluate((image) => image.naturalWidth));
      assert.equal(await region("Out").getByRole("img").count(), 2);
      await checkPage(page);
      await allInSight();
      //SHOT bfee
      await keys("F12", "F12");
      await see(region("Last payment"), "Paid in full");
      await see(page, "WeChat or Alipay¥15.00");
      await hasLeft("京C10001");
      assert.equal((await stayOf("京C10001")).paid, 1500);
    });

    it("lets a pass by, and says that it is one", async () => {
      await reads("In", "沪B00002");
      await see(region("In"), "Admitted: Monthly");
      await reads("Out", "沪B00002");
      await hasLeft("沪B00002");
    });

    it("says why a barred car is refused", async () => {
      await reads("In", "京X00001");
      await see(region("In"), /Refused: .*Broke the barrier/);
    });

    it("has the cashier pick among candidates by their pictures", async () => {
      for (const plate of ["京D20008", "津D20008", "冀D20008"]) await enters(plate);
      await reads("Out", "沪D20008");
      const tiles = page.getByRole("group", { name: "Cars that it may be" });
      const digit = await tiles
        .locator("button", { hasText: "津D20008" })
        .locator("kbd")
        .innerText();
      assert.equal(await tiles.locator("img").count(), 3);
      assert.doesNotMatch(await region("Last payment").innerText(), /Paid in full/);
      await checkPage(page);
      await allInSight();
      //SHOT bpick
      await inDialog(digit);
      await due("¥5.00");
      await keys("5", "Enter");
      await hasLeft("津D20008");
    });

    it("admits a car with no plate, and knows it again at the exit", async () => {
      await reads("In", "");
      await see(region("In"), "No plate was read.");
      await inDialog("F5");
      await see(lastCars("in"), "No plate");
      await nextSecond();
      await reads("Out", "");
      await see(region("Out"), "Which car is it?");
      await inDialog("1");
      await due("¥5.00");
      await keys("F12");
      await hasLeft("No plate");
    });

    it("corrects the plate of the last car in, and finds it by its last digits", async () => {
      await enters("京E3000");
      await inDialog("Shift+F3", "ArrowDown", "8");
      await see(lastCars("in"), "京E30008");
      await keys("F2", "0008", "Enter");
      await front(page).locator(".car-tile:focus", { hasText: "京E30008" }).waitFor();
      //SHOT bfind
      await keys("ArrowRight", "Enter");
      await see(region("The car that you found"), "冀D20008");
      await page.keyboard.press("Escape");
    });

    it("says why a card or a fake plate was turned away", async () => {
      await site.sim("camera-In read plate=京G50001 fake=1");
      await see(region("In"), "京G50001 · The camera took the plate for a fake");
      await fill(page, { Entrance: "Side" });
      await site.sim("hub arrive lane=51");
      await site.sim("hub card 4242 lane=51");
      await see(region("Side"), "Card 4242 · Unknown card");
      await fill(page, { Entrance: "In" });
    });

    it("says when the camera never fetched the opening, and opens at a second try", async () => {
      await enters("京H60001");
      await reads("Out", "京H60001");
      await due("¥5.00");
      await site.sim("camera-Out power off");
      const { id } = await stayOf("京H60001");
      await site.call("POST", `/stays/${id}/waive`, { reason: "Sample" });
      // Any read withdraws the order, which is quicker than waiting for it to expire.
      const fake = { result: { PlateResult: { license: "京H60001", is_fake_plate: 1 } } };
      await fetch((await site.call("GET", "/devices/camera-Out")).push_url, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ AlarmInfoPlate: fake }),
      });
      await see(region("Out"), "The barrier did not open.");
      await allInSight();
      await site.sim("camera-Out power on");
      await keys("F6");
      await hasLeft("京H60001");
    });

    it("asks for a debt with the fee, and gives change from both", async () => {
      const entered = new Date(Date.now() - 1.5 * HOUR_MS).toISOString().slice(0, 19) + "Z";
      const car = { lot: "Yard", plate: "京F40001", entered, reason: "Sample" };
      const { id } = await site.call("POST", "/stays", car);
      const receipt = await site.call("POST", `/stays/${id}/pay`, { method: "qr_code" });
      await site.call("POST", `/stays/${id}/close`, { reason: "Sample" });
      await site.call("POST", `/payments/${receipt.id}/correct`, { reason: "It never came" });
      await enters("京F40001");
      await reads("Out", "京F40001");
      await see(region("Out"), "Owed from earlier visits¥10.00");
      await due("¥15.00");
      await allInSight();
      await press(page, "中文");
      await keys("20");
      //SHOT bdebt
      await keys("Enter");
      await see(region("上一笔收费"), "已缴清");
      await see(region("上一笔收费"), /¥15\.00\s*找零¥5\.00/);
      //SHOT bpaid
    });

    it("hands over with the printed code's takings apart from the cash", async () => {
      await see(page.locator("[aria-keyshortcuts=F10]"), "交班");
      await inDialog("F10", "20");
      await see(front(page), "微信/支付宝¥20.00");
      await see(front(page), "差额¥0.00");
      await see(page.locator("[aria-keyshortcuts=F10]"), "接班");
    });
  });
});
