// An event as a row, wherever events are listed.
import type { JSX } from "preact";

import { withQuery } from "../../api/client";
import type { SiteEvent } from "../../api/stream";
import { may, today } from "../../app/session";
import { money } from "../../format/number";
import { clockOf, dateOf, dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { timeColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { Badge } from "../../ui/Notice";
import type { Column } from "../../ui/Table";
import { DoorLink } from "../door/parts";
import { EnrolCard } from "./EnrolCard";
import { kindName, kindTone, reasonName } from "./names";

function detailText(event: SiteEvent, key: string): string {
  const value = event.detail?.[key];
  return typeof value === "string" ? value : "";
}

export function placeOf(event: SiteEvent): string {
  return event.door ?? (detailText(event, "lane") || (event.device ?? ""));
}

/** The time of day alone, for today. */
export function briefTime({ time }: SiteEvent): string {
  return dateOf(time) === today() ? clockOf(time) : dateTimeOf(time);
}

function acknowledgement({ acknowledged_by: who, acknowledged_at: at, note }: SiteEvent): string {
  if (!at) return "";
  const values = { who: who ?? "", time: dateTimeOf(at), note: note ?? "" };
  return note
    ? t("Acknowledged by {who} at {time}: {note}", values)
    : t("Acknowledged by {who} at {time}", values);
}

export function remarkOn(event: SiteEvent): string {
  const amount = event.detail?.amount;
  const reason = event.cause ?? event.reason;
  const who = detailText(event, "by");
  return [
    reason && reasonName(reason),
    detailText(event, "plate"),
    who && t("By {who}", { who }),
    typeof amount === "number" && amount !== 0 && money(amount),
    event.doubtful_time && t("The time is in doubt"),
    acknowledgement(event),
  ]
    .filter(Boolean)
    .join(" · ");
}

export function Kind({ event }: { event: SiteEvent }): JSX.Element {
  const evacuation = event.kind === "lockdown_started" && detailText(event, "mode") === "open";
  const name = evacuation ? t("Evacuation began") : kindName(event.kind);
  return <Badge tone={kindTone(event.kind)}>{name}</Badge>;
}

export function Place({ event }: { event: SiteEvent }): JSX.Element {
  const { door, direction } = event;
  return (
    <>
      <span class="place">{door ? <DoorLink name={door} /> : placeOf(event)}</span>
      {direction && (
        <span class="muted">
          {" · "}
          <span class="direction">{direction === "in" ? t("Going in") : t("Going out")}</span>
        </span>
      )}
    </>
  );
}

export function Holder({ event }: { event: SiteEvent }): JSX.Element | null {
  const { card, person, person_id: id } = event;
  if (!may("GET /people/{person}")) return <>{person ?? card}</>;
  if (id !== null) return <a href={`/people/${id}`}>{person ?? card}</a>;
  if (card === null) return null;
  const isStranger = event.kind === "denied" || event.reason === "unknown_card";
  return (
    <span class="holder">
      <a href={withQuery("/events", { any_card: card })}>{card}</a>
      {isStranger && may("POST /cards") && (
        <DialogButton small dialog={<EnrolCard card={card} door={event.door} />}>
          {t("Enrol")}
        </DialogButton>
      )}
    </span>
  );
}

export function eventColumns(): Column<SiteEvent>[] {
  return [
    timeColumn(t("Time"), (event) => event.time),
    { title: t("Event"), cell: (event) => <Kind event={event} /> },
    { title: t("Place"), cell: (event) => <Place event={event} /> },
    { title: t("Person or card"), cell: (event) => <Holder event={event} /> },
    { title: t("Details"), cell: remarkOn },
  ];
}
