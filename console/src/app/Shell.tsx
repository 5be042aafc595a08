// What surrounds every page once somebody is logged in.
import { LogOut, Menu, SearchX } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useErrorBoundary, useLayoutEffect, useState } from "preact/hooks";

import { useResource, type Resource } from "../api/resource";
import type { Account, Status } from "../api/schemas";
import { followEvents, streamLost } from "../api/stream";
import { dateTimeOf } from "../format/time";
import { t } from "../i18n";
import { pages, type PageEntry } from "../pages";
import { DemoPanel } from "../pages/demo/DemoPanel";
import { kindTone } from "../pages/events/names";
import { AlarmBar } from "../pages/live/AlarmBar";
import { Wall } from "../pages/live/Wall";
import { ClockBanner } from "../pages/settings/Clock";
import { roleName } from "../pages/settings/roles";
import { Button } from "../ui/Button";
import { closeAllDialogs, Dialogs } from "../ui/Dialog";
import { Page } from "../ui/layout";
import { Notice } from "../ui/Notice";
import { Empty, Loaded } from "../ui/states";
import { Brand, Switches } from "./Brand";
import { go, segment } from "./router";
import { logOut, may, status } from "./session";

const STATUS_MS = 3000;

function allowedPages(): PageEntry[] {
  return pages.filter((page) => may(page.needs));
}

function Sidebar({ who }: { who: Account }): JSX.Element {
  const [open, setOpen] = useState(false);
  const alarms = status.value?.open_alarms ?? 0;
  return (
    <header class={open ? "sidebar open" : "sidebar"}>
      <div class="sidebar-top">
        <Brand site={status.value?.name} />
        <Button kind="quiet" icon={Menu} label={t("Menu")} onClick={() => setOpen(!open)} />
      </div>
      <nav aria-label={t("Pages")} onClick={() => setOpen(false)}>
        {allowedPages().map(
          ({ path, title, icon: Icon }) =>
            Icon && (
              <a key={path} href={`/${path}`} aria-current={path === segment(0) && "page"}>
                <Icon aria-hidden />
                {t(title)}
                {path === "" && alarms > 0 && <span class="count">{alarms}</span>}
              </a>
            ),
        )}
      </nav>
      <div class="sidebar-foot">
        <Switches />
        <div class="who">
          <a href="/settings/account" onClick={() => setOpen(false)}>
            <strong>{who.name}</strong>
            <span>{roleName(who.role)}</span>
          </a>
          <Button kind="quiet" icon={LogOut} label={t("Log out")} onClick={logOut} />
        </div>
      </div>
    </header>
  );
}

function Banners({ site }: { site: Status }): JSX.Element {
  const since = dateTimeOf(site.storage_failing_since);
  return (
    <>
      {streamLost.value && (
        <Notice tone="bad">
          {t("The connection to the server is lost. This page will catch up when it is back.")}
        </Notice>
      )}
      {site.clock_in_doubt && <ClockBanner />}
      {since && (
        <Notice tone="bad">
          {t("Nothing has been stored since {since}: the server's disk is full or failing.", {
            since,
          })}
        </Notice>
      )}
    </>
  );
}

function CurrentPage(): JSX.Element {
  const [crash] = useErrorBoundary() as [unknown, unknown];
  const page = allowedPages().find(({ path }) => path === segment(0));
  if (crash) return <Notice tone="bad">{t("This page failed. Reload it to try again.")}</Notice>;
  if (page) return <page.view />;
  return (
    <Page title={t("Not found")}>
      <Empty icon={SearchX} text={t("There is no such page, or your role may not see it.")} />
    </Page>
  );
}

/** Pages load after the status, so the stream, which starts there, misses nothing after them. */
function Site({ site, who }: { site: Status; who: Account }): JSX.Element {
  const [firstEvent] = useState(site.last_event);
  useEffect(() => followEvents(firstEvent), [firstEvent]);
  return (
    <>
      <AlarmBar site={site} />
      <Banners site={site} />
      {who.wall ? <Wall who={who} site={site} /> : <CurrentPage key={segment(0)} />}
    </>
  );
}

/** It keeps up in a hidden tab too, since that is where an alarm would go unnoticed. */
function useStatus(): Resource<Status> {
  const site = useResource<Status>("/status", { after: ({ kind }) => kindTone(kind) === "bad" });
  useEffect(() => {
    const timer = setInterval(site.reload, STATUS_MS);
    return () => clearInterval(timer);
  }, [site.reload]);
  return site;
}

export function Shell({ who }: { who: Account }): JSX.Element {
  const site = useStatus();
  const place = `${segment(0)}/${segment(1)}`;
  useLayoutEffect(() => void (status.value = site.data), [site.data]);
  useLayoutEffect(() => {
    // A cashier's work is at the booth, unless the address asks for another page.
    if (who.role === "cashier" && segment(0) === "") go("/booth", "replace");
  }, [who.role]);
  useEffect(() => closeAllDialogs, [place]);
  return (
    <div class={who.wall ? "shell wall" : "shell"}>
      {!who.wall && <Sidebar who={who} />}
      <main>
        <Loaded from={site}>{() => status.value && <Site site={status.value} who={who} />}</Loaded>
      </main>
      {may("POST /demo/swipe") && <DemoPanel />}
      <Dialogs />
    </div>
  );
}
