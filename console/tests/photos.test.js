import assert from "node:assert/strict";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";

import { checkPage, errorBeside, fill, front, press, see, Site, submit, until } from "./harness.js";

const CARD = "2115890";
const NAME = "Sample Person";
/** An Exif segment that says: turn this a quarter to the right. */
const HELD_UPRIGHT = Buffer.from(
  "ffe10022457869660000" + "4d4d002a00000008" + "0001011200030000000100060000" + "00000000",
  "hex",
);

/** As a phone saves one: wide, 8 MB long, and to be turned upright. */
async function phonePicture(page) {
  const address = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 2000, height: 1500 });
    const pen = canvas.getContext("2d");
    pen.fillStyle = "steelblue";
    pen.fillRect(0, 0, 2000, 1500);
    return canvas.toDataURL("image/jpeg");
  });
  const jpeg = Buffer.from(address.split(",")[1], "base64");
  return Buffer.concat([jpeg.subarray(0, 2), HELD_UPRIGHT, jpeg.subarray(2), Buffer.alloc(8e6)]);
}

describe("photos, erasure and backups", () => {
  const site = new Site();
  let page, person;
  before(async () => {
    await site.start();
    await site.addDevice("door", "hall", "serial=21001", { serial: 21001, doors: ["Front"] });
    person = await site.call("POST", "/people", { name: NAME, cards: [CARD] });
    page = await site.open("admin", `/people/${person.id}`);
  });
  after(() => site.stop());
  const follow = (name) => page.getByRole("link", { name, exact: true }).first().click();
  const photo = () => page.getByRole("img", { name: "Photo", exact: true });
  const sizeShown = () =>
    until(() =>
      photo().evaluate((image) => image.naturalWidth && [image.naturalWidth, image.naturalHeight]),
    );

  async function choose(button, buffer) {
    const file = join(site.folder, `IMG_${buffer.length}.jpg`);
    writeFileSync(file, buffer);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
    await chooser.setFiles(file);
  }

  it("takes a phone number, and a phone's picture", async () => {
    await press(page, "Edit details");
    await submit(page, "Save", { Phone: "100 5550 0123" });
    await see(page, "100 5550 0123");
    await choose("Add a photo", Buffer.from("no picture"));
    await see(page, "That is not a picture");
    await choose("Add a photo", await phonePicture(page));
    assert.deepEqual(await sizeShown(), [480, 640]);
    await checkPage(page);
  });

  it("shows the photo on a swipe, and a frame for one that has gone", async () => {
    await follow("Live");
    await site.inStep();
    await site.sim(`hall swipe ${CARD}`);
    assert.deepEqual(await sizeShown(), [480, 640]);
    rmSync(join(site.folder, "site/pictures/people"), { recursive: true });
    await page.reload();
    await page.getByRole("img", { name: "The picture is no longer kept." }).waitFor();
    await follow(NAME);
    await press(page, "Delete the photo");
    await submit(page, "Delete the photo");
    await see(page, "Add a photo");
  });

  it("erases the person, once that is confirmed", async () => {
    await press(page, "Erase");
    await press(front(page), "Erase");
    assert.equal(
      await errorBeside(page, "I know that this cannot be undone"),
      "Tick this to go on.",
    );
    await submit(page, "Erase", { "I know that this cannot be undone": true });
    await page.getByRole("heading", { name: `[#${person.id}]` }).waitFor();
    await until(async () => !/Sample Person|5550/.test(await page.locator("main").innerText()));
    await follow("Settings");
    await follow("Audit trail");
    await see(page, "People · erased");
  });

  it("erases somebody who is only the holder of a pass", async () => {
    await site.call("POST", "/passes", { kind: "free", plates: ["AB123"], holder: "Sample Owner" });
    await page.goto("/parking/passes");
    await press(page, "Erase");
    await submit(page, "Erase", { "I know that this cannot be undone": true });
    await see(page, "once it has made 7 more");
    await see(page, "[#P1]");
    await follow("Settings");
  });

  it("limits cars' pictures", async () => {
    await follow("Pictures");
    await fill(page, { "Days to keep pictures": "30", "Space for pictures (MB)": "2000" });
    await see(page, "will be deleted for good");
    await press(page, "Save");
    await until(async () => (await site.call("GET", "/picture-limits")).space_mb === 2000);
    assert.equal((await site.call("GET", "/picture-limits")).days, 30);
  });

  it("sets up daily backups, and shows the last one and its failure", async () => {
    const usb = join(site.folder, "usb");
    await follow("Backup");
    await fill(page, { "Time of the backup": "02:00", "Folder on the server": usb });
    await press(page, "Save");
    assert.match(await errorBeside(page, "Folder on the server"), /plugged in/);
    mkdirSync(usb);
    await press(page, "Save");
    await until(async () => (await site.call("GET", "/backups/daily")).hour === 2);
    await press(page, "Back up now");
    await see(page, await until(() => readdirSync(usb).find((name) => name.endsWith(".db"))));

    rmSync(usb, { recursive: true });
    await press(page, "Back up now");
    await see(page, "The last try failed");
    await see(page, "Backup failed");
    await checkPage(page);
  });
});
