import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { withQuery, type List } from "../../api/client";
import { useEvents, useResource } from "../../api/resource";
import type { SiteEvent } from "../../api/stream";
import { may, status, today } from "../../app/session";
import { addDays } from "../../format/time";
import { t } from "../../i18n";
import { Panel } from "../../ui/layout";
import { Picture } from "../../ui/Picture";
import { Empty, Loaded } from "../../ui/states";
import { briefTime, Holder, Kind, Place, remarkOn } from "../events/columns";

/** No event tells that an alarm was acknowledged. */
const ACKNOWLEDGEMENTS_MS = 15_000;

/** By time, so that a board's old records do not push today's out of sight, if that can be told. */
function newest(events: SiteEvent[], length: number): SiteEvent[] {
  const distinct = new Map(events.map((event) => [event.id, event]));
  const newerFirst = (a: SiteEvent, b: SiteEvent) =>
    (status.value?.clock_in_doubt ? 0 : Date.parse(b.time) - Date.parse(a.time)) || b.id - a.id;
  return [...distinct.values()].sort(newerFirst).slice(0, length);
}

function Entries({ events }: { events: SiteEvent[] }): JSX.Element {
  if (events.length === 0) return <Empty text={t("Nothing has happened yet.")} />;
  return (
    <ol class="feed">
      {events.map((event) => (
        <li key={event.id}>
          <span>
            <Kind event={event} /> <Place event={event} />
          </span>
          <time class="muted">{briefTime(event)}</time>
          <span class="feed-remark">
            {event.photo && <Picture id={event.photo} kind="swipe" alt={t("Photo")} />}
            <Holder event={event} />
            <span class="muted">{remarkOn(event)}</span>
          </span>
        </li>
      ))}
    </ol>
  );
}

export function Feed({ length }: { length: number }): JSX.Element {
  // What a wrong clock dated in the future would otherwise stay on top until then.
  const to = status.value?.clock_in_doubt ? undefined : addDays(today(), 2);
  const stored = useResource<List<SiteEvent>>(
    withQuery("/events", { order: "newest", limit: length, to }),
    { everyMs: ACKNOWLEDGEMENTS_MS },
  );
  const [streamed, setStreamed] = useState<SiteEvent[]>([]);
  useEvents((event) => setStreamed((events) => newest([event, ...events], length)));
  const shown = streamed.filter(({ time }) => !to || time < to);
  return (
    <Panel
      title={t("Latest events")}
      actions={may("GET /doors/{name}") && <a href="/events">{t("See all")}</a>}
    >
      <Loaded from={stored}>
        {({ items }) => <Entries events={newest([...shown, ...items], length)} />}
      </Loaded>
    </Panel>
  );
}
