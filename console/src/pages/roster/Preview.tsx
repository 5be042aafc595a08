import type { JSX } from "preact";

import type { RosterChange, RosterImport, RosterValues } from "../../api/schemas";
import { count } from "../../format/number";
import { nameOf, t, type Message } from "../../i18n";
import { Figures } from "../../ui/layout";
import { Badge, Notice, type Tone } from "../../ui/Notice";
import { Table } from "../../ui/Table";

const SHOWN_FAULTS = 500;

export interface Fault {
  row: number;
  column: string | null;
  message: string;
}

const actions: Record<RosterChange["action"], [Message, Tone]> = {
  add: ["To add", "good"],
  change: ["To change", "info"],
  remove: ["To remove", "bad"],
};

const details: Record<string, Message> = {
  name: "Holder's name",
  id: "Staff ID",
  department: "Department",
  phone: "Phone",
  from: "First day",
  to: "Last day",
  groups: "Access groups",
  doors: "Doors",
  blocked: "Blocked",
};

function spelt(value: unknown): string {
  if (typeof value === "boolean") return value ? t("Yes") : t("No");
  if (typeof value === "string" || typeof value === "number") return String(value) || "–";
  return (
    (Array.isArray(value)
      ? value.map(spelt)
      : Object.entries(value ?? {}).map(([key, inner]) => `${key} (${spelt(inner)})`)
    ).join(", ") || "–"
  );
}

function differences({ action, before, after, pin_changed: pin }: RosterChange): string {
  if (action !== "change") return "";
  const lines = (Object.keys({ ...before, ...after }) as (keyof RosterValues)[]).map(
    (key) => `${nameOf(details, key)}: ${spelt(before?.[key])} → ${spelt(after?.[key])}`,
  );
  return [...lines, pin && t("New PIN")].filter(Boolean).join("; ");
}

export function Preview({ outcome }: { outcome: RosterImport }): JSX.Element {
  const { added, changed, unchanged, removed, leavers, warnings, changes } = outcome;
  return (
    <>
      <Figures
        figures={[
          { name: t("To add"), value: count(added) },
          { name: t("To change"), value: count(changed) },
          { name: t("To remove"), value: count(removed), tone: removed ? "bad" : undefined },
          ...(leavers
            ? [{ name: t("To leave"), value: count(leavers), tone: "bad" as const }]
            : []),
          { name: t("Unchanged"), value: count(unchanged) },
        ]}
      />
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <div class="scrolls" tabIndex={0} role="group" aria-label={t("Changes")}>
        <Table
          rows={changes}
          empty={t("The site already matches this file.")}
          columns={[
            { title: t("Row"), kind: "code", cell: ({ row }) => row },
            { title: t("Card"), kind: "code", cell: ({ card }) => card },
            { title: t("Holder's name"), cell: ({ name }) => name },
            {
              title: t("Changes"),
              cell: (change) => (
                <>
                  <Badge tone={actions[change.action][1]}>{t(actions[change.action][0])}</Badge>{" "}
                  {differences(change)}
                </>
              ),
            },
          ]}
        />
      </div>
    </>
  );
}

export function Faults({ faults, total }: { faults: Fault[]; total: number }): JSX.Element {
  return (
    <>
      <Notice tone="bad">
        {t("Faults found: {count}. Mend the file and choose it again, or set an option above.", {
          count: count(total),
        })}
      </Notice>
      <div class="scrolls" tabIndex={0} role="group" aria-label={t("Cause")}>
        <Table
          rows={faults.slice(0, SHOWN_FAULTS)}
          empty=""
          columns={[
            { title: t("Row"), kind: "code", cell: ({ row }) => row },
            { title: t("Column"), kind: "code", cell: ({ column }) => column },
            { title: t("Cause"), cell: ({ message }) => message },
          ]}
        />
      </div>
    </>
  );
}
