import "./devices.css";

import { Cpu } from "lucide-preact";
import type { JSX } from "preact";

import { path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import { segment } from "../../app/router";
import { may } from "../../app/session";
import { count } from "../../format/number";
import { t } from "../../i18n";
import { AddButton } from "../../ui/editing";
import { Page, Panel } from "../../ui/layout";
import { Empty } from "../../ui/states";
import { ListTable } from "../../ui/Table";
import { deviceKindName, driftOf, progressOf, type Device } from "./device";
import { AddDevice } from "./DeviceForm";
import { Condition, DevicePage, HEALTH } from "./DevicePage";

function errorsOf({ link_counts: counts }: Device): string {
  return count(counts.timeouts + counts.bad_frames);
}

function DeviceList(): JSX.Element {
  const devices = useResource<List<Device>>("/devices", HEALTH);
  const add = may("POST /devices") && (
    <AddButton dialog={<AddDevice />}>{t("Add a device")}</AddButton>
  );
  return (
    <Page title={t("Devices")} actions={add}>
      <Panel>
        <ListTable
          from={devices}
          empty={<Empty icon={Cpu} text={t("This site has no devices yet.")} />}
          columns={[
            { title: t("Name"), cell: ({ name }) => <a href={path`/devices/${name}`}>{name}</a> },
            { title: t("Kind of device"), cell: ({ kind }) => deviceKindName(kind) },
            { title: t("Link"), cell: ({ link }) => <code>{link}</code> },
            { title: t("Condition"), cell: (device) => <Condition device={device} /> },
            { title: t("Changes"), cell: progressOf },
            { title: t("Clock"), cell: driftOf },
            { title: t("Link errors"), kind: "number", cell: errorsOf },
          ]}
        />
      </Panel>
    </Page>
  );
}

export function DevicesPage(): JSX.Element {
  return segment(1) ? <DevicePage key={segment(1)} name={segment(1)} /> : <DeviceList />;
}
