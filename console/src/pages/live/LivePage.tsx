import "./live.css";

import { Rocket } from "lucide-preact";
import type { JSX } from "preact";

import type { List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { EventCount } from "../../api/schemas";
import { may, status } from "../../app/session";
import { count } from "../../format/number";
import { minuteOf } from "../../format/time";
import { t } from "../../i18n";
import { LinkButton } from "../../ui/Button";
import { Chart } from "../../ui/Chart";
import { Figures, Page, Panel } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { SilentBoards } from "../access/coverage";
import { Alarms } from "./Alarms";
import { Doors } from "./Doors";
import { Feed } from "./Feed";
import { LockdownBanner, LockdownButtons, useLockdown } from "./Lockdown";
import { Devices, Lanes } from "./tiles";
import { StartWallButton } from "./WallsTab";

export const COUNTS_MS = 5000;

function Today({ hours }: { hours: EventCount[] }): JSX.Element {
  return (
    <Chart
      title={t("Swipes today, by the hour")}
      shape="bars"
      labels={hours.map((hour) => minuteOf(hour.time))}
      series={[
        { name: t("Granted"), values: hours.map((hour) => hour.granted) },
        { name: t("Denied"), values: hours.map((hour) => hour.denied), colour: "warn" },
      ]}
    />
  );
}

export function Headlines({ hours = [] }: { hours: EventCount[] | undefined }): JSX.Element {
  const { online = 0, devices = 0, open_alarms: alarms = 0 } = status.value ?? {};
  const total = (key: "granted" | "denied") =>
    count(hours.reduce((sum, hour) => sum + hour[key], 0));
  return (
    <Figures
      figures={[
        {
          name: t("Devices online"),
          value: `${online} / ${devices}`,
          tone: online < devices ? "bad" : undefined,
        },
        { name: t("Open alarms"), value: count(alarms), tone: alarms ? "bad" : undefined },
        { name: t("Granted today"), value: total("granted") },
        { name: t("Denied today"), value: total("denied") },
      ]}
    />
  );
}

function NewSite(): JSX.Element {
  return (
    <Panel>
      <Empty icon={Rocket} text={t("This site has no devices yet.")}>
        {may("POST /devices") && (
          <LinkButton kind="primary" href="/setup">
            {t("Set up the site")}
          </LinkButton>
        )}
      </Empty>
    </Panel>
  );
}

export function LivePage(): JSX.Element {
  const hours = useResource<List<EventCount>>("/events/counts", { everyMs: COUNTS_MS });
  const lockdown = useLockdown();
  if (status.value?.devices === 0)
    return (
      <Page title={t("Live")}>
        <NewSite />
      </Page>
    );
  return (
    <Page
      title={t("Live")}
      actions={
        <>
          <StartWallButton />
          <LockdownButtons lockdown={lockdown} />
        </>
      }
    >
      <LockdownBanner lockdown={lockdown} />
      <Alarms />
      <div class="live">
        <div class="stack">
          <Doors />
          {may("PATCH /devices/{device}/options") && <SilentBoards />}
          <Lanes />
        </div>
        <div class="stack live-side">
          <Headlines hours={hours.data?.items} />
          <Feed length={16} />
        </div>
        <div class="stack">
          <Panel title={t("Swipes today, by the hour")}>
            <Loaded from={hours}>{({ items }) => <Today hours={items} />}</Loaded>
          </Panel>
          <Devices />
        </div>
      </div>
    </Page>
  );
}
