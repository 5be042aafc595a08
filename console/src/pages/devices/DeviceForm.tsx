import type { JSX } from "preact";

import { api, path } from "../../api/client";
import type { Edit } from "../../api/edit";
import type { DeviceKind, DeviceSetting } from "../../api/schemas";
import { go } from "../../app/router";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import { FieldGroup, FieldRow, NumberField, SelectField, TextField } from "../../ui/fields";
import { FormDialog, type Binding, type FormState } from "../../ui/Form";
import { makeUses, type Make } from "./camera";
import { deviceKindChoices, type Device, type Kind } from "./device";
import { FindBoards } from "./FindBoards";
import { doorCount, driverOf, SettingField, useDrivers, type Value } from "./settings";

interface Draft extends Record<string, Value | string[]> {
  name: string;
  kind: Kind;
  link: string;
  serial: number | null;
  address: number | null;
  doors: string[];
  model: Make;
}

type DeviceForm = FormState<Draft> & { driver: DeviceKind | undefined };

function draftOf(device?: Device): Draft {
  const { name = "", kind = "door", link = "", serial = null, address = null } = device ?? {};
  const doors = device?.doors?.map((door) => door ?? "") ?? [];
  return {
    ...(device as Record<string, Value> | undefined),
    name,
    kind,
    link,
    serial,
    address,
    doors,
    model: device?.model ?? "vzenith",
  };
}

const applies = (draft: Draft, { name }: DeviceSetting) =>
  draft.kind !== "camera" || makeUses(draft.model, name);

/** A secret is never shown, so one that is left empty stays as it is. */
function settingOf(draft: Draft, setting: DeviceSetting): Draft[string] | undefined {
  const value = applies(draft, setting) ? (draft[setting.name] ?? null) : null;
  if (setting.secret) return value === "" || value === null ? undefined : value;
  return typeof value === "string" ? value.trim() || null : value;
}

function bodyOf(draft: Draft, driver: DeviceKind | undefined): object {
  const count = doorCount(driver, draft.serial);
  const doors = Array.from({ length: count }, (_, i) => draft.doors[i]?.trim() || null);
  const address = driver?.address_field;
  const settings = driver?.settings ?? [];
  return {
    name: draft.name,
    link: draft.kind === "camera" ? undefined : draft.link.trim(),
    doors: doors.some(Boolean) ? doors : undefined,
    ...(address && { [address]: draft[address] }),
    ...Object.fromEntries(settings.map((setting) => [setting.name, settingOf(draft, setting)])),
  };
}

function useDeviceForm(
  device: Device | undefined,
  save: (body: object, kind: Kind, edit: Edit<unknown>) => Promise<unknown>,
): DeviceForm {
  const drivers = useDrivers();
  const driverFor = ({ kind, serial }: Draft) => driverOf(drivers, kind, serial);
  const form = useEditForm(device, draftOf, (draft, edit) =>
    save(bodyOf(draft, driverFor(draft)), draft.kind, edit),
  );
  return { ...form, driver: driverFor(form.values) };
}

export function useNewDevice(): DeviceForm {
  return useDeviceForm(undefined, (body, kind) => api.post("/devices", { kind, ...body }));
}

function DoorNames({
  count,
  value,
  onChange,
  error,
  caption,
}: Binding<string[]> & { count: number }): JSX.Element | null {
  const names = Array.from({ length: count }, (_, i) => value[i] ?? "");
  if (count === 0) return null;
  return (
    <FieldGroup
      label={t("Names of its doors")}
      hint={t("Leave an unused door empty.")}
      error={error}
      caption={caption}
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

export function DeviceFields({ form }: { form: DeviceForm }): JSX.Element {
  const { driver, values } = form;
  const linkHint = t("A serial port such as /dev/ttyUSB0, udp://HOST, or tcp://HOST:PORT.");
  return (
    <>
      <FieldRow>
        <TextField label={t("Name")} {...form.field("name")} />
        {driver?.address_field === "serial" && (
          <NumberField
            label={t("Serial number")}
            hint={t("On the board's label.")}
            {...form.field("serial")}
          />
        )}
        {driver?.address_field === "address" && (
          <NumberField label={t("Address on the bus")} {...form.field("address")} />
        )}
      </FieldRow>
      {values.kind !== "camera" && (
        <TextField label={t("Link")} hint={linkHint} {...form.field("link")} />
      )}
      <DoorNames count={doorCount(driver, values.serial)} {...form.field("doors")} />
    </>
  );
}

function Settings({ form }: { form: DeviceForm }): JSX.Element {
  return (
    <div class="device-settings">
      {form.driver?.settings
        .filter((setting) => applies(form.values, setting))
        .map((setting) => (
          <SettingField
            key={setting.name}
            setting={setting}
            {...(form.field(setting.name) as Binding<Value>)}
          />
        ))}
    </div>
  );
}

export function AddDevice(): JSX.Element {
  const form = useNewDevice();
  // A camera's own page has the URL that it must now be given.
  const goOn = () => form.values.kind === "camera" && go(path`/devices/${form.values.name.trim()}`);
  return (
    <FormDialog title={t("Add a device")} form={form} onDone={goOn} action={t("Add")} wide>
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
  const form = useDeviceForm(device, (body, _kind, edit) =>
    edit.patch(path`/devices/${device.name}`, body),
  );
  const follow = () => go(path`/devices/${form.values.name.trim()}`, "replace");
  return (
    <FormDialog title={device.name} form={form} onDone={follow} wide>
      <DeviceFields form={form} />
      <Settings form={form} />
    </FormDialog>
  );
}
