// The settings that a device has beyond its name, link and address, as its driver declares them.
import type { JSX } from "preact";

import type { List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { DeviceKind, DeviceSetting } from "../../api/schemas";
import { t } from "../../i18n";
import { CheckField, NumberField, SelectField, TextField } from "../../ui/fields";
import type { Binding } from "../../ui/Form";
import type { Kind } from "./device";

/** Null leaves a setting at the server's usual value. */
export type Value = string | number | boolean | null;

export const useDrivers = (): DeviceKind[] =>
  useResource<List<DeviceKind>>("/device-kinds").data?.items ?? [];

const serves = (driver: DeviceKind, address: number) =>
  driver.lowest_address <= address && address <= driver.highest_address;

/** Where a kind has several drivers, the serial number chooses. */
export function driverOf(
  drivers: DeviceKind[],
  kind: Kind,
  serial: number | null,
): DeviceKind | undefined {
  const own = drivers.filter((driver) => driver.kind === kind);
  return own.find((driver) => serves(driver, serial ?? 0)) ?? own[0];
}

/** 0 until the serial number is whole. */
export function doorCount(driver: DeviceKind | undefined, serial: number | null): number {
  if (!driver || !serial || !serves(driver, serial)) return 0;
  return driver.door_counts.findLast(({ from }) => from <= serial)?.doors ?? 0;
}

export function SettingField({
  setting: { type, caption, hint, choices, secret, usually_on: usuallyOn },
  value,
  ...binding
}: { setting: DeviceSetting } & Binding<Value>): JSX.Element {
  const field = { ...binding, label: caption, hint: hint ?? undefined };
  if (type === "boolean") return <CheckField {...field} value={(value ?? usuallyOn) === true} />;
  if (type === "string" && choices.length === 0)
    return (
      <TextField
        {...field}
        type={secret ? "password" : "text"}
        autocomplete={secret ? "new-password" : "off"}
        value={typeof value === "string" ? value : ""}
      />
    );
  if (choices.length === 0)
    return (
      <NumberField
        {...field}
        placeholder={t("Usual")}
        value={typeof value === "number" ? value : null}
      />
    );
  const offered = choices.map((choice): [string | number, string] => [
    type === "integer" ? Number(choice.value) : choice.value,
    choice.caption,
  ]);
  const chosen = offered.find(([choice]) => choice === value) ?? offered[0];
  return <SelectField {...field} choices={offered} value={chosen?.[0] ?? ""} />;
}
