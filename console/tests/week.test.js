// What drawing on the week grid does to a schedule's periods.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";

import { buildSync } from "esbuild";

const source = fileURLToPath(new URL("../src/pages/access/week.ts", import.meta.url));
const [{ text }] = buildSync({ entryPoints: [source], format: "esm", write: false }).outputFiles;
const { afterStroke, isOpenAt } = await import(`data:text/javascript,${encodeURIComponent(text)}`);

const stroke = (opens) => (rows, start, end) => ({ rows, start: start * 60, end: end * 60, opens });
const [open, shut] = [stroke(true), stroke(false)];
const drawn = (...strokes) =>
  strokes.reduce(afterStroke, []).map(({ days, start, end }) => `${days} ${start}-${end}`);

describe("drawing on the week", () => {
  it("gathers equal hours, and cuts a break out of them", () => {
    assert.deepEqual(drawn(open([0, 1], 8, 18), shut([0, 1], 12, 13.5)), [
      "mon,tue 08:00-12:00",
      "mon,tue 13:30-18:00",
    ]);
  });

  it("joins an evening to the next morning, but not to a holiday's", () => {
    assert.deepEqual(drawn(open([0], 0, 6), open([6], 22, 24)), ["sun 22:00-06:00"]);
    assert.deepEqual(drawn(open([6], 22, 24), open([7], 0, 6)), [
      "sun 22:00-24:00",
      "holiday 00:00-06:00",
    ]);
  });

  it("keeps whole days whole", () => {
    assert.deepEqual(drawn(open([5, 6], 0, 24)), ["sat,sun 00:00-24:00"]);
  });

  it("leaves a period with dates alone", () => {
    const dated = { days: ["mon"], start: "08:00", end: "09:00", from: "2030-01-01", to: null };
    assert.deepEqual(afterStroke([dated], shut([0], 0, 24)), [dated]);
  });

  it("changes just the hours under each stroke", () => {
    let seed = 1;
    const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
    const hours = Array.from({ length: 8 }, () => Array(24).fill(false));
    let periods = [];
    for (let turn = 0; turn < 300; turn++) {
      const [row, opens] = [below(8), below(3) > 0];
      const start = Math.max(0, below(30) - 6);
      const end = Math.min(24, start + 1 + below(20));
      periods = afterStroke(periods, stroke(opens)([row], start, end));
      hours[row].fill(opens, start, end);
      const shown = hours.map((day, at) => day.map((_, hour) => isOpenAt(periods, at, hour * 60)));
      assert.deepEqual(shown, hours, `turn ${turn}`);
    }
  });
});
