// Every door in one list, from which many are put in an area at once.
import { DoorClosed } from "lucide-preact";
import type { JSX } from "preact";

import { path } from "../../api/client";
import type { Door } from "../../api/schemas";
import { kept } from "../../app/place";
import { query, segment } from "../../app/router";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { actionsColumn } from "../../ui/columns";
import { DialogButton } from "../../ui/DialogButton";
import { inQuery } from "../../ui/fields";
import { Page, Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { Empty, Loaded } from "../../ui/states";
import { Table } from "../../ui/Table";
import { RenameArea, SetArea } from "./areaDialogs";
import { byArea, doorLook, findDoors, NO_AREA } from "./door";
import { DoorPage } from "./DoorPage";
import { DoorFinder, DoorLink, OpenButton, TickAll, useLiveDoors } from "./parts";

function State({ door }: { door: Door }): JSX.Element {
  const [, state, tone] = doorLook(door);
  return <Badge tone={tone}>{state}</Badge>;
}

function DoorTable({ doors }: { doors: Door[] }): JSX.Element {
  const [ticked, setTicked] = kept<string[]>("ticked doors", []);
  const area = query("area");
  const shown = byArea(findDoors(doors, query("q"), area)).flatMap((group) => group.doors);
  const isTicked = ({ name }: Door) => ticked.includes(name);
  // Ticks outlast a search, so that doors can be gathered by several.
  const chosen = doors.filter(isTicked);
  const tick = (some: Door[], on: boolean) => {
    const names = some.map(({ name }) => name);
    setTicked([...ticked.filter((name) => !names.includes(name)), ...(on ? names : [])]);
  };
  const mayEdit = may("POST /doors/area");
  const nameCell = (door: Door) => (
    <span class="door-name">
      {mayEdit && (
        <input
          type="checkbox"
          aria-label={t("Choose door {name}", { name: door.name })}
          checked={isTicked(door)}
          onChange={(event) => tick([door], event.currentTarget.checked)}
        />
      )}
      <DoorLink name={door.name} />
    </span>
  );
  return (
    <>
      <DoorFinder doors={doors} text={inQuery("q")} area={inQuery("area")} />
      {mayEdit && (
        <div class="actions">
          <TickAll
            label={t("All doors shown ({count})", { count: shown.length })}
            ticked={shown.filter(isTicked).length}
            of={shown.length}
            onChange={(on) => tick(shown, on)}
          />
          <DialogButton
            small
            disabled={chosen.length === 0}
            dialog={<SetArea doors={chosen} onDone={() => setTicked([])} />}
          >
            {t("Set the area")}
          </DialogButton>
          {area && area !== NO_AREA && (
            <DialogButton small dialog={<RenameArea area={area} />}>
              {t("Rename the area")}
            </DialogButton>
          )}
          <span class="muted">{t("Doors chosen: {count}", { count: chosen.length })}</span>
        </div>
      )}
      <Table
        rows={shown}
        empty={t("Nothing matches.")}
        columns={[
          { title: t("Door"), cell: nameCell },
          { title: t("Area"), cell: (door) => door.area },
          { title: t("Status"), cell: (door) => <State door={door} /> },
          {
            title: t("Door board"),
            cell: ({ device }) => <a href={path`/devices/${device}`}>{device}</a>,
          },
          may("POST /doors/{name}/open") &&
            actionsColumn((door: Door) => <OpenButton key={door.name} small door={door} />),
        ]}
      />
    </>
  );
}

function DoorList(): JSX.Element {
  const none = (
    <Empty icon={DoorClosed} text={t("There are no doors until a door board is added.")} />
  );
  return (
    <Page title={t("Doors")}>
      <Panel>
        <Loaded from={useLiveDoors()}>
          {({ items }) => (items.length ? <DoorTable doors={items} /> : none)}
        </Loaded>
      </Panel>
    </Page>
  );
}

export function DoorsPage(): JSX.Element {
  return segment(1) ? <DoorPage key={segment(1)} name={segment(1)} /> : <DoorList />;
}
