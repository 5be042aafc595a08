import type { JSX } from "preact";

import type { Lane } from "../../api/schemas";
import { setQuery } from "../../app/router";
import { money } from "../../format/number";
import { minuteOf } from "../../format/time";
import { t } from "../../i18n";
import { carName, parksAs } from "../parking/model";

/** Choosing one brings it up, as finding it does. */
export function LastCars({ lane }: { lane: Lane }): JSX.Element | null {
  const out = lane.direction === "exit";
  const title = out ? t("Last cars out") : t("Last cars in");
  if (lane.last_cars.length === 0) return null;
  return (
    <div class="last-cars" role="group" aria-label={title}>
      <h3>{title}</h3>
      {lane.last_cars.map((car) => (
        <button key={car.id} type="button" onClick={() => setQuery({ stay: car.id })}>
          <span class="muted">{minuteOf((out ? car.left : car.entered) ?? "")}</span>
          <strong>{carName(car)}</strong>
          <span>{out && car.paid ? money(car.paid) : parksAs(car.kind)}</span>
        </button>
      ))}
    </div>
  );
}
