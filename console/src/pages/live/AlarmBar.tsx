// What must not go unnoticed, above every page: open alarms, and those whose cause lasts.
import "./alarm-bar.css";

import { Siren, Volume2, VolumeX } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { withQuery, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Status } from "../../api/schemas";
import type { SiteEvent } from "../../api/stream";
import { segment } from "../../app/router";
import { account } from "../../app/session";
import { alarmTitle } from "../../app/title";
import { t } from "../../i18n";
import { Button, LinkButton } from "../../ui/Button";
import { briefTime, placeOf } from "../events/columns";
import { kindName } from "../events/names";
import { FireRollCallButton } from "../roll-call/StartButton";
import { allowSiren, sirenBlocked, soundSiren } from "./siren";

const MOST_STANDING = 3;

/** Loaded again whenever the status shows that they have changed, in a hidden tab too. */
function useAlarms(site: Status, count: number, query: { limit: number }): SiteEvent[] {
  const { data, reload } = useResource<List<SiteEvent>>(count ? withQuery("/alarms", query) : null);
  useEffect(reload, [reload, site]);
  return count ? (data?.items ?? []) : [];
}

function standingText(alarm: SiteEvent): string {
  const place = placeOf(alarm);
  return alarm.kind === "fire"
    ? t("The fire input is still on at {place}.", { place })
    : t("{place} was forced, and still stands open.", { place });
}

function openText(alarm: SiteEvent): string {
  return [kindName(alarm.kind), placeOf(alarm), briefTime(alarm)].filter(Boolean).join(" · ");
}

/** Silence lasts until there is a newer alarm, or there are more: an outage keeps its old id. */
function Sound({ newest, count }: { newest: number; count: number }): JSX.Element | null {
  const [silenced, setSilenced] = useState({ newest: 0, count: 0 });
  const sounding = newest > silenced.newest || count > silenced.count;
  useEffect(() => setSilenced((old) => ({ ...old, count: Math.min(old.count, count) })), [count]);
  useEffect(() => (sounding ? soundSiren() : undefined), [sounding]);
  if (!sounding) return null;
  return sirenBlocked.value ? (
    <Button small icon={Volume2} onClick={allowSiren}>
      {t("Turn the sound on")}
    </Button>
  ) : (
    <Button small icon={VolumeX} onClick={() => setSilenced({ newest, count })}>
      {t("Silence")}
    </Button>
  );
}

function useSirenPermission(): void {
  useEffect(() => {
    const listening = new AbortController();
    for (const touch of ["click", "keydown"])
      addEventListener(touch, allowSiren, { signal: listening.signal });
    return () => listening.abort();
  }, []);
}

export function AlarmBar({ site }: { site: Status }): JSX.Element | null {
  const { open_alarms: open, standing_alarms: lasting } = site;
  const standingQuery = { standing: true, limit: MOST_STANDING };
  const standing = useAlarms(site, lasting, standingQuery);
  const [newest] = useAlarms(site, open, { limit: 1 });
  const first = newest ?? standing[0];
  const title = first ? `⚠ ${open ? `(${open}) ` : ""}${kindName(first.kind)}` : "";
  useSirenPermission();
  useEffect(() => {
    alarmTitle.value = title;
    return () => void (alarmTitle.value = "");
  }, [title]);
  if (!first) return null;
  return (
    <section class="alarm-bar" aria-label={t("Needs attention")}>
      <Siren aria-hidden />
      <div aria-live="assertive">
        {newest && (
          <p>
            <strong>{openText(newest)}</strong>{" "}
            {open > 1 && t("and {count} more", { count: open - 1 })}
          </p>
        )}
        {standing.map((alarm) => (
          <p key={alarm.id}>{standingText(alarm)}</p>
        ))}
        {lasting > MOST_STANDING && (
          <p>{t("and {count} more", { count: lasting - MOST_STANDING })}</p>
        )}
      </div>
      <FireRollCallButton />
      {newest && (
        <div class="actions">
          <Sound newest={newest.id} count={open} />
          {segment(0) !== "" && !account.value?.wall && (
            <LinkButton small href="/">
              {t("See the alarms")}
            </LinkButton>
          )}
        </div>
      )}
    </section>
  );
}
