import { Car, Unplug } from "lucide-preact";
import type { JSX } from "preact";

import { withQuery, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { BarredPlate, Lane, PlateRead } from "../../api/schemas";
import { clockOf } from "../../format/time";
import { t } from "../../i18n";
import { Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { Empty } from "../../ui/states";
import { reasonName } from "../events/names";
import { CarPicture, Plate } from "../parking/Car";
import { LaneBadges } from "../parking/Lanes";
import { carName, parksAs } from "../parking/model";
import { LastCars } from "./LastCars";
import { TurnedAway } from "./TurnedAway";

function Refusal({ read: { plate, reason } }: { read: PlateRead }): JSX.Element {
  const route = reason === "barred" ? withQuery("/barred-plates", { plate }) : null;
  const barred = useResource<List<BarredPlate>>(route).data?.items;
  const causes = [reasonName(reason ?? ""), barred?.find((row) => row.plate === plate)?.reason];
  return (
    <Notice tone="bad">
      {t("Refused: {cause}", { cause: causes.filter(Boolean).join(" · ") })}
    </Notice>
  );
}

function Outcome({ lane, read }: { lane: Lane; read: PlateRead }): JSX.Element | null {
  const stay = [lane.stay, ...lane.last_cars].find((car) => car?.id === read.stay);
  if (read.outcome === "refused" && !stay) return <Refusal read={read} />;
  if (lane.phase === "waiting" && read.reason === "not_opened")
    return <Notice tone="bad">{t("The barrier did not open. Try again with F5.")}</Notice>;
  if (lane.phase === "waiting")
    return <Notice tone="warn">{t("No plate was read. Admit the car with F5.")}</Notice>;
  if (!stay) return null;
  return <Notice tone="good">{t("Admitted: {kind}", { kind: parksAs(stay.kind) })}</Notice>;
}

/** The last car that a camera saw stays on show, since one that is admitted is gone in a moment. */
function Arrival({ lane }: { lane: Lane }): JSX.Element {
  const read = lane.read ?? (lane.stay ? null : lane.last_read);
  if (!lane.online) return <Empty icon={Unplug} text={t("This entry is offline.")} />;
  if (!read && lane.stay)
    return <Empty icon={Car} text={[carName(lane.stay), parksAs(lane.stay.kind)].join(" · ")} />;
  if (!read) return <Empty icon={Car} text={t("No car is coming in.")} />;
  const plate = lane.last_cars.find(({ id }) => id === read.stay)?.plate ?? read.plate;
  return (
    <>
      <CarPicture id={read.picture} caption={clockOf(read.time)} />
      <div class="booth-car" aria-live="polite" aria-atomic>
        <Plate plate={plate} colour={read.colour} />
      </div>
      <Outcome lane={lane} read={read} />
    </>
  );
}

export function EntryPanel({ lane }: { lane: Lane | undefined }): JSX.Element {
  return (
    <Panel title={lane?.name ?? t("Entrance")} actions={lane && <LaneBadges lane={lane} />}>
      {lane ? <Arrival lane={lane} /> : <Empty icon={Car} text={t("There is no entry yet.")} />}
      {lane && <TurnedAway lane={lane} />}
      {lane && <LastCars lane={lane} />}
    </Panel>
  );
}
