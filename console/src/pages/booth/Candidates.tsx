// The stays that an unmatched car may be. A digit picks one, and Enter agrees after a closer look.
import type { JSX } from "preact";

import { api, ApiError, path } from "../../api/client";
import type { Lane, Stay } from "../../api/schemas";
import { t } from "../../i18n";
import { openDialog } from "../../ui/Dialog";
import { EntryAndExit } from "../parking/Car";
import { carName } from "../parking/model";
import { reportLane } from "../parking/stayDialogs";
import { CarTile } from "./CarTile";
import { useKeys } from "./keys";
import { Question } from "./Question";

const DIGITS = 9;

function IsItThis({ lane, stay }: { lane: Lane; stay: Stay }): JSX.Element {
  const serve = async () => {
    // The pictures were compared for one car, and another may have come up since.
    const now = await api.get<Lane>(path`/lanes/${lane.name}`);
    if (now.read?.time !== lane.read?.time || now.read?.plate !== lane.read?.plate)
      throw new ApiError(409, {
        code: "conflict",
        message: t("That car is no longer at the exit."),
      });
    reportLane(await api.post(path`/stays/${stay.id}/present`, { lane: lane.name }));
  };
  return (
    <Question
      title={t("Is it {car}?", { car: carName(stay) })}
      action={t("It is this car")}
      run={serve}
      wide
    >
      <EntryAndExit stay={stay} atExit={lane.read} />
    </Question>
  );
}

export function Candidates({ lane }: { lane: Lane }): JSX.Element {
  const cars = lane.candidates.slice(0, DIGITS);
  const pick = (stay: Stay) => openDialog(<IsItThis lane={lane} stay={stay} />);
  useKeys((event) => {
    const stay = /^\d$/.test(event.key) ? cars[Number(event.key) - 1] : undefined;
    if (!stay) return;
    event.preventDefault();
    if (!event.repeat) pick(stay);
  });
  return (
    <div class="car-tiles" role="group" aria-label={t("Cars that it may be")}>
      {cars.map((stay, index) => (
        <CarTile key={stay.id} stay={stay} digit={index + 1} onClick={() => pick(stay)} />
      ))}
    </div>
  );
}
