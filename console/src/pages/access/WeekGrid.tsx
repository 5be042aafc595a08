// A week of hours as a picture, which can be drawn on. The list of periods is its keyboard twin.
import type { HTMLAttributes, JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import type { SchedulePeriod } from "../../api/schemas";
import { t } from "../../i18n";
import { dayName } from "./days";
import { afterStroke, clockText, cutAtMidnight, DAY_MINUTES, DAYS } from "./week";
import { isDrawable, isOpenAt, spansOf, type Stroke } from "./week";

const HOUR_MARKS = [0, 3, 6, 9, 12, 15, 18, 21, 24];
/** On a grid narrower than this, a finger cannot pick out half an hour. */
const NARROW_PX = 480;

interface Point {
  row: number;
  minute: number;
}

interface Drag {
  from: Point;
  to: Point;
  step: number;
}

function pointOf(event: PointerEvent, box: DOMRect): Point {
  const part = (share: number, parts: number) =>
    Math.max(0, Math.min(parts - 1, Math.floor(share * parts)));
  return {
    row: part((event.clientY - box.top) / box.height, DAYS.length),
    minute: part((event.clientX - box.left) / box.width, DAY_MINUTES),
  };
}

/** One that begins on open hours erases. */
function strokeOf({ from, to, step }: Drag, periods: SchedulePeriod[]): Stroke {
  const [top, bottom] = [Math.min(from.row, to.row), Math.max(from.row, to.row)];
  const stepAt = (minute: number) => minute - (minute % step);
  return {
    rows: DAYS.map((_, row) => row).slice(top, bottom + 1),
    start: stepAt(Math.min(from.minute, to.minute)),
    end: stepAt(Math.max(from.minute, to.minute)) + step,
    opens: !isOpenAt(periods, from.row, from.minute),
  };
}

const percent = (part: number, whole: number) => `${(100 * part) / whole}%`;

function Bars({ period }: { period: SchedulePeriod }): JSX.Element {
  const hours = `${period.start}–${period.end}`;
  return (
    <>
      {spansOf(period)
        .flatMap(cutAtMidnight)
        .map(({ row, start, end }) => (
          <div
            class={isDrawable(period) ? "week-bar" : "week-bar dated"}
            title={hours}
            style={{
              top: percent(row, DAYS.length),
              left: percent(start, DAY_MINUTES),
              width: percent(end - start, DAY_MINUTES),
            }}
          >
            <span>{hours}</span>
          </div>
        ))}
    </>
  );
}

interface Props {
  periods: SchedulePeriod[];
  /** Without it, the grid is only a picture. */
  onChange?: ((periods: SchedulePeriod[]) => void) | undefined;
}

export function WeekGrid({ periods, onChange }: Props): JSX.Element {
  // Events can come faster than renders, so they keep the drag themselves.
  const drag = useRef<Drag>();
  const [stroke, setStroke] = useState<Stroke>();
  const follow = (next?: Drag) => {
    drag.current = next;
    setStroke(next && strokeOf(next, periods));
  };
  const drawing: HTMLAttributes<HTMLDivElement> = {
    onPointerDown(event) {
      if (event.button !== 0) return;
      const box = event.currentTarget.getBoundingClientRect();
      const from = pointOf(event, box);
      event.currentTarget.setPointerCapture(event.pointerId);
      follow({ from, to: from, step: box.width < NARROW_PX ? 60 : 30 });
    },
    onPointerMove(event) {
      if (drag.current)
        follow({
          ...drag.current,
          to: pointOf(event, event.currentTarget.getBoundingClientRect()),
        });
    },
    onPointerUp() {
      if (drag.current) onChange?.(afterStroke(periods, strokeOf(drag.current, periods)));
      follow();
    },
    onPointerCancel: () => follow(),
  };
  return (
    <div class={onChange ? "week drawable" : "week"} role="img" aria-label={t("The week's hours")}>
      <div class="week-hours">
        {HOUR_MARKS.map((hour) => (
          <span key={hour}>{hour}</span>
        ))}
      </div>
      <div class="week-days">
        {DAYS.map((day) => (
          <span key={day}>{dayName(day)}</span>
        ))}
      </div>
      <div class="week-area" {...(onChange && drawing)}>
        {(stroke ? afterStroke(periods, stroke) : periods).map((period) => (
          <Bars period={period} />
        ))}
        {stroke && <output>{`${clockText(stroke.start)}–${clockText(stroke.end)}`}</output>}
      </div>
    </div>
  );
}
