// An installer adds a plate camera, and gives it its URL.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";

import { checkPage, errorBeside, fill, front, press, see, Site, until } from "./harness.js";

describe("a plate camera", () => {
  const site = new Site();
  let page;
  before(async () => {
    await site.start("--cameras", "127.0.0.1:0");
    page = await site.open("manager", "/devices");
  });
  after(() => site.stop());
  const shownUrl = () => page.getByLabel("Push URL").inputValue();

  it("is added, and comes online once it has the URL that is shown", async () => {
    await press(page, "Add a device");
    await fill(front(page), { "Kind of device": "Plate camera", Name: "gate" });
    assert.equal(await front(page).getByLabel("Link").count(), 0);
    assert.ok(await front(page).getByLabel("comet").isChecked());
    await fill(front(page), { "The camera's IP address": "127.0.0.1:80" });
    await press(front(page), "Add");
    assert.match(await errorBeside(page, "The camera's IP address"), /no port/);
    await fill(front(page), { "The camera's IP address": "127.0.0.1" });
    await press(front(page), "Add");

    await see(page, "comet polling");
    await site.sim(`add camera name=gate url=${await shownUrl()}`);
    await see(page, "Online");
    await checkPage(page);
  });

  it("gets a new URL", async () => {
    const old = await shownUrl();
    await press(page, "New URL");
    await press(page, "Replace the URL");
    await until(async () => (await shownUrl()) !== old);
    assert.equal(await shownUrl(), (await site.call("GET", "/devices/gate")).push_url);
  });

  it("keeps a Hikvision's password through an edit that leaves it empty", async () => {
    const { link } = await site.sim("add camera name=other model=hikvision");
    await press(page, "Edit");
    await fill(front(page), {
      Make: "Hikvision",
      "The camera's own URL": link.replace("tcp", "http"),
      "The camera's password": "sample-password",
    });
    await checkPage(page);
    await press(front(page), "Save");
    await see(page, "ISAPI");
    await press(page, "Edit");
    await fill(front(page), { "The camera's user name": "gate" });
    await press(front(page), "Save");
    await until(async () => (await site.call("GET", "/devices/gate")).username === "gate");
    assert.ok((await site.call("GET", "/devices/gate")).has_password);
  });

  it("works a lane, with a second camera beside it", async () => {
    await site.call("POST", "/lots", { name: "Yard", capacity: 9, tariff: "hourly-table" });
    await site.call("POST", "/devices", { name: "side", kind: "camera", model: "vzenith" });
    await page.goto(new URL("/parking/lots", page.url()).href);
    await press(page, "Add a lane");
    await fill(front(page), { Name: "North in", Device: "gate" });
    await see(page, "must close by itself");
    await front(page).getByLabel("side", { exact: true }).check();
    await checkPage(page);
    await press(front(page), "Save");
    await until(async () => (await site.call("GET", "/lanes")).items[0]?.cameras[0] === "side");
  });
});
