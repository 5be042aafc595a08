// The settings that each kind of device has beyond its name, link and address.
import type { JSX } from "preact";

import { t } from "../../i18n";
import { CheckField, NumberField, SelectField, type Choices } from "../../ui/fields";
import type { Binding } from "../../ui/Form";
import type { Kind } from "./device";

/** Null leaves a setting at the server's usual value. */
export type Value = string | number | boolean | null;

interface Setting {
  name: string;
  label: string;
  hint?: string;
  /** The first choice is the usual one. */
  type: "number" | "switch" | Choices<string | number>;
}

const settings: Record<Kind, () => Setting[]> = {
  door: () => [
    {
      name: "layout",
      label: t("Firmware"),
      type: [
        ["auto", t("Detect")],
        ["classic", t("Classic")],
        ["v80", "V80"],
      ],
    },
    {
      name: "card_bits",
      label: t("Card readers"),
      type: [
        [24, "Wiegand 26"],
        [32, t("Wiegand 34 (V80 only)")],
      ],
    },
    {
      name: "purge_at",
      label: t("Records to leave on the board"),
      hint: t("Above this count, stored ones are deleted from it."),
      type: "number",
    },
    { name: "poll_ms", label: t("Milliseconds between polls"), type: "number" },
  ],
  tcc202: () => [
    {
      name: "mode",
      label: t("Who decides"),
      type: [
        ["offline", t("The controller")],
        ["reader", t("The server")],
      ],
    },
    {
      name: "unit",
      label: t("Unit of its fees"),
      type: [
        ["yuan", t("Yuan")],
        ["jiao", t("Jiao")],
        ["fen", t("Fen")],
      ],
    },
    {
      name: "cards",
      label: t("Kind of card"),
      type: [
        ["id", "ID"],
        ["ic", "IC"],
      ],
    },
    {
      name: "heads",
      label: t("First byte of a request"),
      type: [
        ["da", "DA"],
        ["a5", "A5"],
      ],
    },
    {
      name: "free_minutes",
      label: t("Coding of free minutes"),
      type: [
        ["bcd", "BCD"],
        ["binary", t("Binary")],
      ],
    },
    {
      name: "attended",
      label: t("Visitors wait until somebody opens the barrier"),
      type: "switch",
    },
  ],
  lanehub: () => [
    {
      name: "firmware",
      label: t("Firmware"),
      hint: t("It must be right: the two report a loop in opposite ways."),
      type: [
        ["draft", t("Draft")],
        ["2014", "2014"],
      ],
    },
    { name: "strict", label: t("Refuse frames whose checksum is wrong"), type: "switch" },
  ],
  reader: () => [
    {
      name: "uid_order",
      label: t("Byte order of card numbers"),
      hint: t("As the doors' readers give them."),
      type: [
        ["little", t("Low byte first")],
        ["big", t("High byte first")],
      ],
    },
  ],
};

export const settingsOf = (kind: Kind): Setting[] => settings[kind]();

export function SettingField({ type, value, ...field }: Setting & Binding<Value>): JSX.Element {
  if (type === "switch") return <CheckField {...field} value={value === true} />;
  if (type === "number")
    return (
      <NumberField
        {...field}
        placeholder={t("Usual")}
        value={typeof value === "number" ? value : null}
      />
    );
  const chosen = type.find(([choice]) => choice === value) ?? type[0];
  return <SelectField {...field} choices={type} value={chosen?.[0] ?? ""} />;
}
