// The top of the booth: its lanes, the free spaces, the site's clock and the cashier.
import { LogOut } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { path } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Lane, Lot } from "../../api/schemas";
import { Switches } from "../../app/Brand";
import { query, setQuery } from "../../app/router";
import { account, logOut, status } from "../../app/session";
import { count } from "../../format/number";
import { clockOf, dateOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { named, SelectField } from "../../ui/fields";
import { PARKING_EVENTS } from "../parking/model";

const TICK_MS = 250;
const SPACES_MS = 5000;

interface LaneChoice {
  lane: Lane | undefined;
  names: string[];
  choose: (name: string) => void;
}

/** A booth's computer stays at its lanes, so the browser remembers them from login to login. */
function choiceAmong(lanes: Lane[], direction: Lane["direction"], lot?: string): LaneChoice {
  const memory = `booth ${direction}`;
  const wanted = query(direction) || localStorage.getItem(memory);
  const fitting = lanes.filter((lane) => lane.direction === direction);
  return {
    lane:
      fitting.find(({ name }) => name === wanted) ??
      fitting.find((lane) => lane.lot === lot) ??
      fitting[0],
    names: fitting.map(({ name }) => name),
    choose: (name) => {
      localStorage.setItem(memory, name);
      setQuery({ [direction]: name });
    },
  };
}

export function chosenLanes(lanes: Lane[]): Record<Lane["direction"], LaneChoice> {
  const exit = choiceAmong(lanes, "exit");
  return { exit, entry: choiceAmong(lanes, "entry", exit.lane?.lot) };
}

function LaneSelect({ label, choice }: { label: string; choice: LaneChoice }): JSX.Element | null {
  if (!choice.lane || choice.names.length < 2) return null;
  return (
    <div class="inline-field">
      <SelectField
        label={label}
        choices={named(choice.names)}
        value={choice.lane.name}
        onChange={choice.choose}
      />
    </div>
  );
}

function FreeSpaces({ name }: { name: string }): JSX.Element | null {
  const lot = useResource<Lot>(path`/lots/${name}`, { ...PARKING_EVENTS, everyMs: SPACES_MS }).data;
  if (!lot) return null;
  return (
    <p class={lot.full ? "booth-figure bad" : "booth-figure good"}>
      <span>{[lot.name, t("Free spaces")].join(" · ")}</span>
      <strong>{lot.full ? t("Lot full") : count(lot.free)}</strong>
    </p>
  );
}

/** The time by which fees are worked out is the server's, whatever this computer's clock says. */
function SiteClock({ time }: { time: string }): JSX.Element {
  const heard = useMemo(
    () => ({ wall: Date.parse(`${dateOf(time)}T${clockOf(time)}Z`), at: performance.now() }),
    [time],
  );
  const [now, setNow] = useState(heard.at);
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  const shown = new Date(heard.wall + Math.max(0, now - heard.at)).toISOString();
  return (
    <p class="booth-figure" role="timer">
      <span>{dateOf(shown)}</span>
      <strong>{clockOf(shown)}</strong>
    </p>
  );
}

export function Heading({ entry, exit }: ReturnType<typeof chosenLanes>): JSX.Element {
  const lot = (exit.lane ?? entry.lane)?.lot;
  return (
    <>
      <LaneSelect label={t("Entrance")} choice={entry} />
      <LaneSelect label={t("Exit")} choice={exit} />
      {lot && <FreeSpaces name={lot} />}
      {status.value && <SiteClock time={status.value.time} />}
      <Switches />
      <strong>{account.value?.name}</strong>
      <Button kind="quiet" icon={LogOut} label={t("Log out")} onClick={logOut} />
    </>
  );
}
