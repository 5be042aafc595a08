import type { JSX } from "preact";

import { api, path } from "../../api/client";
import { go } from "../../app/router";
import { t } from "../../i18n";
import { FieldGroup, FieldRow, NumberField, SelectField, TextField } from "../../ui/fields";
import { FormDialog, useForm, type Binding, type FormState } from "../../ui/Form";
import { deviceKindChoices, type Device, type Kind } from "./device";
import { FindBoards } from "./FindBoards";
import { SettingField, settingsOf, type Value } from "./settings";

interface Draft extends Record<string, Value | string[]> {
  name: string;
  kind: Kind;
  link: string;
  serial: number | null;
  address: number | null;
  doors: string[];
}

/** By the first of a serial number's five digits. */
const DOOR_COUNTS = [4, 1, 2, 2, 4, 1, 4];

function doorCount(serial: number | null): number {
  return serial && serial >= 10000 ? (DOOR_COUNTS[Math.floor(serial / 10000)] ?? 0) : 0;
}

function draftOf(device?: Device): Draft {
  const { name = "", kind = "door", link = "", serial = null, address = null } = device ?? {};
  const settings = settingsOf(kind).map(({ name }) => [name, device?.[name] ?? null]);
  const doors = device?.doors?.map((door) => door ?? "") ?? [];
  return {
    ...(Object.fromEntries(settings) as Record<string, Value>),
    name,
    kind,
    link,
    serial,
    address,
    doors,
  };
}

function bodyOf(draft: Draft): object {
  const { name, link, kind, serial, address } = draft;
  const doors = Array.from({ length: doorCount(serial) }, (_, i) => draft.doors[i]?.trim() || null);
  const own = {
    door: { serial, doors: doors.some(Boolean) ? doors : undefined },
    tcc202: { address },
    lanehub: {},
    reader: {},
  };
  const settings = settingsOf(kind).map(({ name }) => [name, draft[name]] as const);
  return { name, link: link.trim(), ...own[kind], ...Object.fromEntries(settings) };
}

export function useNewDevice(): FormState<Draft> {
  return useForm(draftOf(), (draft) =>
    api.post("/devices", { kind: draft.kind, ...bodyOf(draft) }),
  );
}

function DoorNames({
  count,
  value,
  onChange,
  error,
}: Binding<string[]> & { count: number }): JSX.Element | null {
  const names = Array.from({ length: count }, (_, i) => value[i] ?? "");
  if (count === 0) return null;
  return (
    <FieldGroup
      label={t("Names of its doors")}
      hint={t("Leave an unused door empty.")}
      error={error}
    >
      <FieldRow>
        {names.map((name, i) => (
          <TextField
            label={t("Door {number}", { number: i + 1 })}
            value={name}
            onChange={(text) => onChange(names.with(i, text))}
          />
        ))}
      </FieldRow>
    </FieldGroup>
  );
}

export function DeviceFields({ form }: { form: FormState<Draft> }): JSX.Element {
  const { kind, serial } = form.values;
  const linkHint = t("A serial port such as /dev/ttyUSB0, udp://HOST, or tcp://HOST:PORT.");
  return (
    <>
      <FieldRow>
        <TextField label={t("Name")} {...form.field("name")} />
        {kind === "door" && (
          <NumberField
            label={t("Serial number")}
            hint={t("Five digits, on the board's label.")}
            {...form.field("serial")}
          />
        )}
        {kind === "tcc202" && (
          <NumberField label={t("Address on the bus")} {...form.field("address")} />
        )}
      </FieldRow>
      <TextField label={t("Link")} hint={linkHint} {...form.field("link")} />
      {kind === "door" && <DoorNames count={doorCount(serial)} {...form.field("doors")} />}
    </>
  );
}

function Settings({ form }: { form: FormState<Draft> }): JSX.Element {
  return (
    <div class="device-settings">
      {settingsOf(form.values.kind).map((setting) => (
        <SettingField
          key={setting.name}
          {...setting}
          {...(form.field(setting.name) as Binding<Value>)}
        />
      ))}
    </div>
  );
}

export function AddDevice(): JSX.Element {
  const form = useNewDevice();
  return (
    <FormDialog title={t("Add a device")} form={form} action={t("Add")} wide>
      <SelectField
        label={t("Kind of device")}
        choices={deviceKindChoices()}
        {...form.field("kind")}
      />
      {form.values.kind === "door" && <FindBoards onPick={form.set} />}
      <DeviceFields form={form} />
      <Settings form={form} />
    </FormDialog>
  );
}

export function EditDevice({ device }: { device: Device }): JSX.Element {
  const form = useForm(draftOf(device), (draft) =>
    api.patch(path`/devices/${device.name}`, bodyOf(draft)),
  );
  const follow = () => go(path`/devices/${form.values.name.trim()}`, "replace");
  return (
    <FormDialog title={device.name} form={form} onDone={follow} wide>
      <DeviceFields form={form} />
      <Settings form={form} />
    </FormDialog>
  );
}
