import type { JSX } from "preact";

import { path, withQuery } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Explanation, Person } from "../../api/schemas";
import { query } from "../../app/router";
import { t } from "../../i18n";
import { useNames } from "../../ui/choices";
import { FieldRow, inQuery, named, SelectField, TextField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge, Notice } from "../../ui/Notice";
import { Loaded } from "../../ui/states";
import { scheduleName } from "../access/grants";

/** Neither the clock nor a board's progress makes an event. */
const FRESH = { everyMs: 2000 };

function boardText({ device, in_step, opens }: Explanation["board"]): string {
  if (in_step) return t("Board {device} has confirmed this rule.", { device });
  return opens
    ? t("Board {device} has not confirmed this rule yet. With what it holds, it opens.", { device })
    : t("Board {device} has not confirmed this rule yet. With what it holds, it refuses.", {
        device,
      });
}

function Answer(explanation: Explanation): JSX.Element {
  const { card, door, opens, message, holiday, paths, conditions, board } = explanation;
  const names = { card, door };
  return (
    <div class="answer" aria-live="polite">
      <Notice tone={opens ? "good" : "warn"}>
        <strong>
          {opens
            ? t("Card {card} opens {door}.", names)
            : t("Card {card} does not open {door}.", names)}
        </strong>
        <p>{message}</p>
        {opens && conditions.map((condition) => <p>{condition.message}</p>)}
        {holiday && <p>{t("That day is in the calendar as {holiday}.", { holiday })}</p>}
      </Notice>
      {paths.map(({ group, schedule, open, by_department }) => (
        <p class="actions">
          <Badge tone={open ? "good" : "plain"}>
            {open ? t("Within hours") : t("Outside hours")}
          </Badge>
          {group ?? t("Own doors")} · {scheduleName(schedule)}
          {by_department && ` · ${t("through their department")}`}
        </p>
      ))}
      <Notice tone={board.in_step ? "plain" : "warn"}>{boardText(board)}</Notice>
    </div>
  );
}

/** The one in the address if it is among them, and otherwise the first. */
function chosen(name: string, among: string[]): string {
  return among.includes(query(name)) ? query(name) : (among[0] ?? "");
}

export function Explain({ person }: { person: Person }): JSX.Element | null {
  const cards = person.card_details.map(({ card }) => card);
  const doors = useNames("/doors");
  const card = chosen("card", cards);
  const door = chosen("door", doors);
  const route = withQuery(path`/cards/${card}/explain`, { door, time: query("time") });
  const answer = useResource<Explanation>(card && door ? route : null, FRESH);
  if (!card || !door) return null;
  return (
    <Panel title={t("Why can't this person get in?")}>
      <FieldRow>
        {cards.length > 1 && (
          <SelectField label={t("Card")} choices={named(cards)} {...inQuery("card")} value={card} />
        )}
        <SelectField label={t("Door")} choices={named(doors)} {...inQuery("door")} value={door} />
      </FieldRow>
      <TextField
        label={t("Time")}
        hint={t("Now, unless you give one.")}
        type="datetime-local"
        {...inQuery("time")}
      />
      <Loaded from={answer}>{(explanation) => <Answer {...explanation} />}</Loaded>
    </Panel>
  );
}
