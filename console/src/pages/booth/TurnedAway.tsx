// A car that a lane's state does not show, since it was refused by its card or was never served.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { useEvents } from "../../api/resource";
import type { Lane } from "../../api/schemas";
import type { SiteEvent } from "../../api/stream";
import { clockOf } from "../../format/time";
import { t } from "../../i18n";
import { Notice } from "../../ui/Notice";
import { reasonName } from "../events/names";

const SHOWN_MS = 60_000;

function isUnshown({ kind, reason, card, detail }: SiteEvent): boolean {
  if (kind === "car_refused") return !!card;
  if (kind === "car_waiting") return reason === "not_opened" && !detail?.stay;
  return reason === "fake";
}

/** It stays until the lane's next car, or for a minute. */
export function TurnedAway({ lane }: { lane: Lane }): JSX.Element | null {
  const [last, setLast] = useState<SiteEvent>();
  useEvents((event) => {
    if (event.detail?.lane === lane.name && (isUnshown(event) || event.kind.startsWith("car_")))
      setLast(event);
  });
  useEffect(() => {
    const timer = setTimeout(() => setLast(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [last]);
  if (!last || last.detail?.lane !== lane.name || !isUnshown(last)) return null;
  const { time, card, person, reason, detail } = last;
  const car = card ? t("Card {card}", { card }) : (detail.plate as string | undefined);
  const facts = [clockOf(time), car, person, reasonName(reason ?? "")];
  return <Notice tone="bad">{facts.filter(Boolean).join(" · ")}</Notice>;
}
