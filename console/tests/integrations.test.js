import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { after, before, describe, it } from "node:test";

import { checkPage, errorBeside, fill, press, row, see, Site, submit, until } from "./harness.js";

describe("integrations", () => {
  const site = new Site();
  const kinds = [];
  const receiver = createServer((request, response) => {
    request.on("data", (body) => kinds.push(JSON.parse(body).kind)).on("end", () => response.end());
  });
  let page;
  before(async () => {
    await once(receiver.listen(0, "127.0.0.1"), "listening");
    await site.start();
    page = await site.open("admin", "/settings/mqtt");
  });
  after(async () => {
    await site.stop();
    receiver.close();
  });
  const tab = (name) => page.getByRole("link", { name, exact: true }).click();

  it("sets up MQTT, and says when the other end is no broker", async () => {
    await page.getByLabel("Publish to an MQTT broker").check();
    await press(page, "Save");
    assert.match(await errorBeside(page, "Broker's host"), /host/);
    const port = String(receiver.address().port);
    await fill(page, { "Broker's host": "127.0.0.1", "Broker's port": port });
    await fill(page, { "User name": "north", Password: "sample" });
    await press(page, "Save");
    await see(page, "Failing since");
    await checkPage(page);
    await page.getByLabel("Publish to an MQTT broker").uncheck();
    await press(page, "Save");
    await see(page, "Turned off");
    assert.equal((await site.call("GET", "/mqtt")).has_password, true);
  });

  it("adds, tests and removes a webhook", async () => {
    await tab("Webhooks");
    await press(page, "Add a webhook");
    const url = `http://127.0.0.1:${receiver.address().port}/`;
    await submit(page, "Save", { Name: "payroll", "Receiver's URL": url });
    assert.match(await page.getByLabel("Copy it now").inputValue(), /^[0-9a-f]{64}$/);
    await press(page, "Done");
    await press(row(page, "payroll"), "Test");
    await submit(page, "Send a test event");
    assert.deepEqual(kinds, ["test"]);
    await checkPage(page);
    await press(row(page, "payroll"), "Remove");
    await submit(page, "Remove");
    await see(page, "No webhooks yet");
  });

  it("warns before old events are deleted", async () => {
    await tab("Monitoring");
    await fill(page, { "Days to keep events": "400" });
    await see(page, "deleted for good");
    await checkPage(page);
    await press(page, "Save");
    await until(async () => (await site.call("GET", "/retention")).days === 400);
  });
});
