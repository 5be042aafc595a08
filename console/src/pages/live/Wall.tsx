// Live for a screen that nobody touches: everything is unfolded, and nothing can be done from it.
import "./wall.css";

import { LogOut, Maximize } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import type { List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Account, Door, EventCount, Status } from "../../api/schemas";
import { Switches } from "../../app/Brand";
import { logOut } from "../../app/session";
import { dateOf, dateTimeOf, minuteOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { confirmFirst } from "../../ui/Form";
import { Page, Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { Loaded } from "../../ui/states";
import { byArea, doorLook, problemDoors } from "../door/door";
import { useLiveDoors } from "../door/parts";
import { DoorTiles } from "./Doors";
import { Feed } from "./Feed";
import { COUNTS_MS, Headlines } from "./LivePage";
import { LockdownBanner, useLockdown } from "./Lockdown";
import { Lanes } from "./tiles";

const WARNING_MS = 7 * 86_400_000;
const MOST_PROBLEMS = 12;

/** A browser that cannot keep the display on leaves that to the machine's own settings. */
function useDisplayKeptOn(): void {
  useEffect(() => {
    if (!("wakeLock" in navigator)) return;
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    const ask = () => (lock = navigator.wakeLock.request().catch(() => undefined));
    void ask();
    const askAgain = () => void (document.hidden || ask());
    document.addEventListener("visibilitychange", askAgain);
    return () => {
      document.removeEventListener("visibilitychange", askAgain);
      void lock?.then((held) => held?.release());
    };
  }, []);
}

function Chip({ door }: { door: Door }): JSX.Element {
  const [Icon, state, tone] = doorLook(door);
  return (
    <li class={tone}>
      <Icon role="img" aria-label={state} />
      {door.name}
    </li>
  );
}

function AllDoors({ doors }: { doors: Door[] }): JSX.Element {
  const problems = problemDoors(doors);
  const more = problems.length - MOST_PROBLEMS;
  return (
    <>
      {problems.length > 0 && (
        <Panel
          title={t("Doors with a problem")}
          actions={more > 0 && t("and {count} more", { count: more })}
        >
          <DoorTiles withArea doors={problems.slice(0, MOST_PROBLEMS)} />
        </Panel>
      )}
      {doors.length > 0 && (
        <section class="panel wall-areas" aria-label={t("Doors")}>
          {byArea(doors).map(({ area, doors: own }, index) => (
            <div key={area}>
              <h2>{area ?? (index ? t("In no area") : t("Doors"))}</h2>
              <ul>
                {own.map((door) => (
                  <Chip key={door.name} door={door} />
                ))}
              </ul>
            </div>
          ))}
        </section>
      )}
    </>
  );
}

function leave(): void {
  confirmFirst({
    title: t("Leave wall mode?"),
    consequence: t("The screen shows nothing more until somebody logs in on it."),
    action: t("Log out"),
    run: logOut,
  });
}

export function Wall({ who, site }: { who: Account; site: Status }): JSX.Element {
  const hours = useResource<List<EventCount>>("/events/counts", { everyMs: COUNTS_MS });
  const doors = useLiveDoors();
  const lockdown = useLockdown();
  const endsSoon = Date.parse(who.expires ?? "") - Date.parse(site.time) < WARNING_MS;
  useDisplayKeptOn();
  const actions = (
    <>
      <time>{`${dateOf(site.time)} ${minuteOf(site.time)}`}</time>
      <Switches />
      {document.fullscreenEnabled && (
        <Button
          kind="quiet"
          icon={Maximize}
          label={t("Full screen")}
          onClick={() => document.documentElement.requestFullscreen()}
        />
      )}
      <Button kind="quiet" icon={LogOut} label={t("Leave wall mode")} onClick={leave} />
    </>
  );
  return (
    <Page title={`${site.name} · ${who.wall ?? ""}`} actions={actions}>
      {endsSoon && (
        <Notice tone="warn">
          {t("This screen is logged out at {time}. Leave wall mode, and start it again.", {
            time: dateTimeOf(who.expires),
          })}
        </Notice>
      )}
      <LockdownBanner lockdown={lockdown} />
      <div class="live">
        <div class="stack">
          <Loaded from={doors}>{({ items }) => <AllDoors doors={items} />}</Loaded>
          <Lanes />
        </div>
        <div class="stack">
          <Headlines hours={hours.data?.items} />
          <Feed length={10} />
        </div>
      </div>
    </Page>
  );
}
