import type { JSX } from "preact";

import { path, withQuery, type List } from "../../api/client";
import { usePages, useResource } from "../../api/resource";
import type { DoorAccess, DoorDetails, DoorOptions, Schedule } from "../../api/schemas";
import { query } from "../../app/router";
import { count } from "../../format/number";
import { nameOf, t, type Message } from "../../i18n";
import { choicesOf } from "../../ui/choices";
import { FieldRow, inQuery, SelectField, TextField } from "../../ui/fields";
import { Panel } from "../../ui/layout";
import { Badge, Notice } from "../../ui/Notice";
import { ExportButtons, ListTable } from "../../ui/Table";
import { weekText } from "../access/days";
import { ALWAYS, scheduleName } from "../access/grants";
import { reasonName } from "../events/names";

interface Beside {
  inherited?: number;
  pending?: number;
}

const shown: Record<string, Message> = {
  current: "Cards that have this door",
  opening: "Only those that open it at that time",
  all: "Blocked and ended cards too",
};

/** The verdicts that are never the cause of an event. */
const verdicts: Record<string, Message> = {
  allowed: "Opens it",
  inherited: "The board has its own rule",
  door_closed: "The door is held locked",
  first_cards_only: "Waiting for a first card",
};

function Verdict({ opens, reason }: DoorAccess): JSX.Element {
  const text = Object.hasOwn(verdicts, reason) ? nameOf(verdicts, reason) : reasonName(reason);
  return <Badge tone={opens ? "good" : "plain"}>{text}</Badge>;
}

function whyText({ through, group, department }: DoorAccess): string {
  const names = { group: group ?? "", department: department ?? "" };
  if (through === "card") return t("Given to this card");
  return through === "group"
    ? t("In group {group}", names)
    : t("Department {department} has group {group}", names);
}

function When({ right, schedule }: { right: DoorAccess; schedule?: Schedule }): JSX.Element {
  const { from, to } = right;
  const periods = right.schedule === ALWAYS ? [] : (schedule?.periods ?? []);
  const remarks = [
    ...periods.map(({ days, start, end }) => `${weekText(days)} ${start}–${end}`),
    from && t("From {from}", { from }),
    to && t("Until {to}", { to }),
  ];
  return (
    <>
      {scheduleName(right.schedule)}
      <div class="muted">{remarks.filter(Boolean).join(" · ")}</div>
    </>
  );
}

/** Whatever lets in somebody who is not on the list, or keeps out somebody who is. */
function Caveats({ door, inherited, pending }: Beside & { door: DoorDetails }): JSX.Element | null {
  const options = useResource<DoorOptions>(path`/doors/${door.name}/options`).data;
  const schedule = options?.unlock_schedule;
  const caveats = [
    door.mode === "open" && t("The door is held unlocked now, so anybody can open it."),
    schedule && t("It is unlocked for anybody during {schedule}.", { schedule }),
    options?.super_password_count && t("A super password opens it too."),
    inherited &&
      t("Its board came with {count} permissions of its own, which are not listed.", {
        count: count(inherited),
      }),
    pending && t("Its board has yet to confirm {count} changes.", { count: count(pending) }),
  ].filter(Boolean);
  if (caveats.length === 0) return null;
  return (
    <Notice tone="warn">
      {caveats.map((text) => (
        <p>{text}</p>
      ))}
    </Notice>
  );
}

export function WhoCanOpen({ door }: { door: DoorDetails }): JSX.Element {
  const route = path`/doors/${door.name}/access`;
  const filter = { q: query("q"), show: query("show"), time: query("time") };
  const rights = usePages<DoorAccess>(route, filter, { everyMs: 30_000 });
  const schedules = useResource<List<Schedule>>("/schedules").data?.items;
  const { inherited, pending } = (rights.data ?? {}) as Beside;
  const explained = ({ person, card }: DoorAccess) =>
    withQuery(`/people/${person}`, { card, door: door.name, time: filter.time });
  return (
    <Panel title={t("Who can open it")} actions={<ExportButtons route={route} filter={filter} />}>
      <Caveats door={door} inherited={inherited} pending={pending} />
      <div class="wide-filters">
        <FieldRow>
          <TextField label={t("Name, ID or card number")} type="search" {...inQuery("q")} />
          <SelectField
            label={t("Show")}
            choices={choicesOf(shown)}
            {...inQuery("show", "current")}
          />
          <TextField
            label={t("Time")}
            hint={t("Now, unless you give one.")}
            type="datetime-local"
            {...inQuery("time")}
          />
        </FieldRow>
      </div>
      <ListTable
        from={rights}
        empty={t("Nothing matches.")}
        columns={[
          {
            title: t("Person"),
            cell: (right) => <a href={explained(right)}>{right.name || t("(no name)")}</a>,
          },
          { title: t("Department"), cell: (right) => right.department },
          { title: t("Card"), kind: "code", cell: (right) => right.card },
          { title: t("Why they have it"), cell: whyText },
          {
            title: t("When they may"),
            cell: (right) => (
              <When
                right={right}
                schedule={schedules?.find(({ name }) => name === right.schedule)}
              />
            ),
          },
          {
            title: filter.time ? t("At that time") : t("At this moment"),
            cell: (right) => <Verdict {...right} />,
          },
        ]}
      />
    </Panel>
  );
}
