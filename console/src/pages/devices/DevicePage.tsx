import { Pencil } from "lucide-preact";
import type { JSX } from "preact";

import { path, withQuery } from "../../api/client";
import { useResource } from "../../api/resource";
import { go } from "../../app/router";
import { may } from "../../app/session";
import { count } from "../../format/number";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { LinkButton } from "../../ui/Button";
import { DialogButton } from "../../ui/DialogButton";
import { RemoveButton } from "../../ui/editing";
import { Columns, Facts, Page, Panel } from "../../ui/layout";
import { Badge, Notice } from "../../ui/Notice";
import { Loaded } from "../../ui/states";
import { BoardCards, BoardDoors } from "./Board";
import { makeNames } from "./camera";
import { CameraSetup } from "./CameraSetup";
import {
  conditionOf,
  deviceKindName,
  driftOf,
  firmwareOf,
  progressOf,
  type Device,
} from "./device";
import { EditDevice } from "./DeviceForm";
import { hubFacts } from "./hub";
import { ReplaceBoard } from "./ReplaceBoard";
import { Trace } from "./Trace";

export const HEALTH = { everyMs: 1500 };

const LANES_SERVED: Record<string, number> = { one_way: 1, two_way: 2 };

export function Condition({ device }: { device: Device }): JSX.Element {
  const [text, tone] = conditionOf(device);
  return <Badge tone={tone}>{text}</Badge>;
}

function Health({ device }: { device: Device }): JSX.Element {
  const { state } = device;
  const { records, faults } = state;
  const acknowledges = state.acknowledge === "byte" || state.acknowledge === "frame";
  return (
    <Panel title={t("Health")} actions={<Condition device={device} />}>
      <Facts
        facts={[
          [t("Kind of device"), deviceKindName(device.kind)],
          [t("Make"), device.model && t(makeNames[device.model])],
          [t("Serial number"), device.serial],
          [t("Address on the bus"), device.address],
          [t("Firmware"), firmwareOf(device)],
          [t("Instant events go to"), state.pushes_to],
          [t("Lanes it can serve"), LANES_SERVED[state.firmware ?? ""]],
          [t("Records are acknowledged"), acknowledges && t("Yes")],
          [t("Last heard"), dateTimeOf(device.last_seen) || t("Not yet")],
          [t("Clock"), driftOf(device)],
          [t("Changes"), progressOf(device)],
          [t("Records on the board"), records !== undefined && count(records)],
          [t("Records to collect"), state.records_waiting],
          [t("Card collector full"), state.collector_full && t("Yes")],
          [t("Barrier stuck"), state.barrier_stuck && t("Yes")],
          ...hubFacts(state),
          [t("Fault bits"), faults ? faults.toString(2).padStart(8, "0") : ""],
        ]}
      />
    </Panel>
  );
}

function LinkCounts({ device: { link, link_counts: counts } }: { device: Device }): JSX.Element {
  return (
    <Panel title={t("Link")} actions={<code>{link}</code>}>
      <Facts
        facts={[
          [t("Frames sent"), count(counts.frames_sent)],
          [t("Frames received"), count(counts.frames_received)],
          [t("Unanswered"), count(counts.timeouts)],
          [t("Sent again"), count(counts.retries)],
          [t("Damaged"), count(counts.bad_frames)],
          [t("Late or doubled"), count(counts.stale_frames)],
          [t("Bytes of noise"), count(counts.noise_bytes)],
          [t("Times reopened"), count(counts.reopenings)],
        ]}
      />
    </Panel>
  );
}

function Buttons({ device }: { device: Device }): JSX.Element {
  return (
    <>
      <LinkButton href={withQuery("/events", { device: device.name })}>{t("Events")}</LinkButton>
      {may("PATCH /devices/{device}") && (
        <>
          <DialogButton icon={Pencil} dialog={<EditDevice device={device} />}>
            {t("Edit")}
          </DialogButton>
          {device.kind === "door" && (
            <DialogButton dialog={<ReplaceBoard device={device} />}>
              {t("Replace the board")}
            </DialogButton>
          )}
          <RemoveButton
            name={device.name}
            route={path`/devices/${device.name}`}
            consequence={
              device.kind === "camera"
                ? t("Its events stay, and its URL stops working.")
                : t("Its events stay. The device itself goes on admitting the cards that it holds.")
            }
            onDone={() => go("/devices")}
          />
        </>
      )}
    </>
  );
}

function Panels({ device }: { device: Device }): JSX.Element {
  const isCamera = device.kind === "camera";
  return (
    <>
      {device.problem && <Notice tone={device.online ? "warn" : "bad"}>{device.problem}</Notice>}
      <Columns>
        <Health device={device} />
        {isCamera ? <CameraSetup device={device} /> : <LinkCounts device={device} />}
        {device.kind === "door" && <BoardCards board={device.name} />}
        {device.kind === "door" && <BoardDoors board={device.name} />}
      </Columns>
      {!isCamera && may("GET /devices/{device}/trace") && <Trace device={device.name} />}
    </>
  );
}

export function DevicePage({ name }: { name: string }): JSX.Element {
  const device = useResource<Device>(path`/devices/${name}`, HEALTH);
  return (
    <Page title={name} back="/devices" actions={device.data && <Buttons device={device.data} />}>
      <Loaded from={device}>{(data) => <Panels device={data} />}</Loaded>
    </Page>
  );
}
