import type { JSX } from "preact";

import type { HeldCard, Person } from "../../api/schemas";
import { dateOf, minuteOf } from "../../format/time";
import { t, type Message } from "../../i18n";
import { Badge, type Tone } from "../../ui/Notice";
import { blockReasons } from "./blocking";

type Standing = HeldCard["status"];

const standings: Record<Standing, [Message, Tone]> = {
  valid: ["Valid", "good"],
  blocked: ["Blocked", "bad"],
  not_yet_valid: ["Not valid yet", "info"],
  expired: ["Expired", "warn"],
};

export function CardStatus({ card }: { card: HeldCard }): JSX.Element {
  const [text, tone] = standings[card.status];
  if (card.block_reason)
    return <Badge tone={tone}>{`${t(text)} · ${t(blockReasons[card.block_reason])}`}</Badge>;
  return (
    <Badge tone={tone}>{t(card.holder_left && !card.blocked ? "Holder has left" : text)}</Badge>
  );
}

export function PersonStatus({ person }: { person: Person }): JSX.Element {
  return (
    <>
      {person.visitor && <Badge tone="info">{t("Visitor")}</Badge>}
      {person.status === "leaving" && <Badge tone="info">{t("Leaving")}</Badge>}
      {person.status === "left" && <Badge tone="warn">{t("Has left")}</Badge>}
    </>
  );
}

/** A card that was adopted from a board has a holder with no name. */
export const nameOrBlank = (name: string): string => name || t("(no name)");

export function PersonLink({ id, name }: { id: number; name: string }): JSX.Element {
  return <a href={`/people/${id}`}>{nameOrBlank(name)}</a>;
}

export function daysText(from: string | null, to: string | null): string {
  if (from && to) return from === to ? from : t("{from} to {to}", { from, to });
  if (from) return t("From {from}", { from });
  return to ? t("Until {to}", { to }) : t("No time limit");
}

export function validityOf({ from, to, since, until }: HeldCard): string {
  const spelt = (time: string | null) => time && `${dateOf(time)} ${minuteOf(time)}`;
  return daysText(spelt(since) ?? from, spelt(until) ?? to);
}
