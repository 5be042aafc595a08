// One door: its state, and under that its events, who can open it, or its options.
import type { ComponentType, JSX } from "preact";

import { path } from "../../api/client";
import { usePages, useResource } from "../../api/resource";
import type { DoorDetails, DoorOptions as DoorSettings } from "../../api/schemas";
import type { SiteEvent } from "../../api/stream";
import { query, segment } from "../../app/router";
import { t, type Message } from "../../i18n";
import { DialogButton } from "../../ui/DialogButton";
import { FieldRow } from "../../ui/fields";
import { Facts, Page, Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { PeriodFields, periodFilter } from "../../ui/period";
import { Loaded } from "../../ui/states";
import { ExportButtons, ListTable } from "../../ui/Table";
import { DoorOptions } from "../access/DoorOptions";
import { SensorPanel } from "../access/DoorSensor";
import { eventColumns } from "../events/columns";
import { CardFilter, KindFilter } from "../events/filters";
import { Alarms } from "../live/Alarms";
import { SetArea } from "./areaDialogs";
import { doorAddress, doorLook } from "./door";
import { LIVE, OpenButton } from "./parts";
import { WhoCanOpen } from "./WhoCanOpen";

interface Props {
  door: DoorDetails;
}

const modes: Record<DoorDetails["mode"], Message> = {
  controlled: "Controlled by cards",
  open: "Held unlocked, for anybody",
  closed: "Held locked, for everybody",
};

function DoorEvents({ door: { name } }: Props): JSX.Element {
  const chosen = { kind: query("kind"), any_card: query("any_card") };
  const filter = { order: "newest", door: name, ...periodFilter(), ...chosen };
  const events = usePages<SiteEvent>("/events", filter, { after: ({ door }) => door === name });
  return (
    <Panel title={t("Events")} actions={<ExportButtons route="/events" filter={filter} />}>
      <FieldRow>
        <PeriodFields />
        <KindFilter />
        <CardFilter />
      </FieldRow>
      <ListTable from={events} columns={eventColumns()} empty={t("Nothing matches.")} />
    </Panel>
  );
}

function Options({ door }: Props): JSX.Element {
  return (
    <>
      <Loaded from={useResource<DoorSettings>(path`/doors/${door.name}/options`)}>
        {(options) => <DoorOptions door={options} />}
      </Loaded>
      <SensorPanel door={door} />
      <a href={path`/access/boards/${door.device}`}>{t("Board options")}</a>
    </>
  );
}

const tabs: { path: string; title: Message; view: ComponentType<Props> }[] = [
  { path: "events", title: "Events", view: DoorEvents },
  { path: "access", title: "Who can open it", view: WhoCanOpen },
  { path: "options", title: "Options", view: Options },
];

function Door({ door }: Props): JSX.Element {
  const [, state, tone] = doorLook(door);
  const current = tabs.find((tab) => tab.path === segment(2)) ?? tabs[0];
  return (
    <>
      <Panel>
        <Facts
          facts={[
            [t("Status"), <Badge tone={tone}>{state}</Badge>],
            [t("Door mode"), t(modes[door.mode])],
            [t("Area"), door.area],
            [t("Door board"), <a href={path`/devices/${door.device}`}>{door.device}</a>],
            [t("Number on its board"), door.number],
          ]}
        />
      </Panel>
      <Alarms door={door.name} />
      <nav class="tabs" aria-label={door.name}>
        {tabs.map((tab) => (
          <a
            href={`${doorAddress(door.name)}/${tab.path}`}
            aria-current={tab === current && "page"}
          >
            {t(tab.title)}
          </a>
        ))}
      </nav>
      {current && <current.view door={door} />}
    </>
  );
}

export function DoorPage({ name }: { name: string }): JSX.Element {
  const door = useResource<DoorDetails>(doorAddress(name), LIVE);
  const actions = door.data && (
    <>
      <DialogButton needs="POST /doors/area" dialog={<SetArea doors={[door.data]} />}>
        {t("Set the area")}
      </DialogButton>
      <OpenButton door={door.data} />
    </>
  );
  return (
    <Page title={door.data?.name ?? name} back="/doors" actions={actions}>
      <Loaded from={door}>{(loaded) => <Door door={loaded} />}</Loaded>
    </Page>
  );
}
