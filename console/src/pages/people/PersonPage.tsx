import type { JSX } from "preact";

import { path, withQuery, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Person } from "../../api/schemas";
import type { SiteEvent } from "../../api/stream";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { LinkButton } from "../../ui/Button";
import { DialogButton } from "../../ui/DialogButton";
import { RemoveButton } from "../../ui/editing";
import { Columns, Facts, Page, Panel } from "../../ui/layout";
import { Loaded } from "../../ui/states";
import { ListTable } from "../../ui/Table";
import { Delivery } from "../access/Delivery";
import { eventColumns } from "../events/columns";
import { Cards } from "./Cards";
import { EraseButton } from "./Erase";
import { Explain } from "./Explain";
import { LeavingButtons } from "./Leaving";
import { nameOrBlank, PersonStatus } from "./person";
import { EditPerson } from "./PersonForm";
import { PersonPhoto } from "./Photo";

const LATEST = 10;

function LatestEvents({ id }: { id: number }): JSX.Element {
  const events = useResource<List<SiteEvent>>(
    withQuery("/events", { person: id, order: "newest", limit: LATEST }),
    { after: (event) => event.person_id === id },
  );
  const links = (
    <>
      {may("GET /reports/attendance/month") && (
        <LinkButton small href={`/attendance/month?person=${id}`}>
          {t("Attendance")}
        </LinkButton>
      )}
      <LinkButton small href={`/events?person=${id}`}>
        {t("See all")}
      </LinkButton>
    </>
  );
  return (
    <Panel title={t("Latest events")} actions={links}>
      <ListTable
        from={events}
        columns={eventColumns().filter(({ title }) => title !== t("Person or card"))}
        empty={t("Their cards have not been used yet.")}
      />
    </Panel>
  );
}

function Profile({ person }: { person: Person }): JSX.Element {
  return (
    <>
      <Panel>
        <PersonPhoto person={person} />
        <Facts
          facts={[
            [
              t("Status"),
              (person.visitor || person.status !== "current") && <PersonStatus person={person} />,
            ],
            [t("Staff ID"), person.key],
            [t("Department"), person.department],
            [t("Phone"), person.phone],
            [t("Access groups"), person.groups.join(" · ") || t("None")],
            [t("Groups of their department"), person.department_groups.join(" · ")],
            [t("Joining day"), !person.visitor && person.joined],
            [t("Leaving day"), person.last_day],
            [t("Note"), person.note],
          ]}
        />
        <Delivery />
      </Panel>
      <Columns>
        <Cards person={person} />
        <Explain person={person} />
      </Columns>
      <LatestEvents id={person.id} />
    </>
  );
}

export function PersonPage({ id }: { id: string }): JSX.Element {
  const route = path`/people/${id}`;
  const found = useResource<Person>(route);
  const person = found.data;
  const name = person ? nameOrBlank(person.name) : t("Person");
  const actions = person && may("PATCH /people/{person}") && (
    <>
      <DialogButton dialog={<EditPerson person={person} />}>{t("Edit details")}</DialogButton>
      <LeavingButtons person={person} />
      <RemoveButton
        name={name}
        route={route}
        seen={{ cards: person.card_details.map(({ card }) => card) }}
        consequence={t(
          "Their cards and groups go now, and they become a leaver. Their hours and events stay.",
        )}
      />
      <EraseButton person={person} />
    </>
  );
  return (
    <Page title={name} back="/people" actions={actions}>
      <Loaded from={found}>{(loaded) => <Profile person={loaded} />}</Loaded>
    </Page>
  );
}
