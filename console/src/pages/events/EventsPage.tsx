import type { JSX } from "preact";

import { anyEvent, usePages } from "../../api/resource";
import type { SiteEvent } from "../../api/stream";
import { query, setQuery } from "../../app/router";
import { t } from "../../i18n";
import { NameFilter } from "../../ui/choices";
import { FieldRow } from "../../ui/fields";
import { Page, Panel } from "../../ui/layout";
import { PeriodFields, periodFilter } from "../../ui/period";
import { PersonField } from "../../ui/PersonField";
import { ExportButtons, ListTable } from "../../ui/Table";
import { eventColumns } from "./columns";
import { CardFilter, KindFilter } from "./filters";

export function EventsPage(): JSX.Element {
  const chosen = ["kind", "door", "device", "person", "card", "any_card"].map(
    (name) => [name, query(name)] as const,
  );
  const filter = { order: "newest", ...periodFilter(), ...Object.fromEntries(chosen) };
  const events = usePages<SiteEvent>("/events", filter, { after: anyEvent });
  return (
    <Page title={t("Events")} actions={<ExportButtons route="/events" filter={filter} />}>
      <Panel>
        <FieldRow>
          <PeriodFields />
          <KindFilter />
          <NameFilter label={t("Door")} name="door" route="/doors" />
          <NameFilter label={t("Device")} name="device" route="/devices" />
          <PersonField
            label={t("Person")}
            value={Number(query("person")) || null}
            onChange={(person) => setQuery({ person })}
          />
          <CardFilter />
        </FieldRow>
        <ListTable from={events} columns={eventColumns()} empty={t("Nothing matches.")} />
      </Panel>
    </Page>
  );
}
