// Each column of a roster file, what it was taken for, and a way to say otherwise.
import "./roster.css";

import type { JSX } from "preact";

import type { List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Door, RosterColumn } from "../../api/schemas";
import { t, type Message } from "../../i18n";
import { Badge } from "../../ui/Notice";
import { Table } from "../../ui/Table";

/** The meanings that the user has chosen, by column number. */
export type Mapping = Record<number, string>;

const MEANINGS: [meaning: string, name: Message][] = [
  ["ignore", "Not imported"],
  ["card", "Card"],
  ["facility_code", "Facility code"],
  ["name", "Holder's name"],
  ["first_name", "First name"],
  ["last_name", "Last name"],
  ["id", "Staff ID"],
  ["department", "Department"],
  ["phone", "Phone"],
  ["pin", "Keypad PIN"],
  ["from", "First day"],
  ["to", "Last day"],
  ["groups", "Access groups"],
  ["blocked", "Blocked"],
  ["enabled", "Allowed in"],
];

/** Only one column can have a meaning, so any other that had it lets it go. */
function remapped(columns: RosterColumn[], mapping: Mapping, at: number, to: string): Mapping {
  const rivals = columns.filter(({ column, meaning }) => (mapping[column] ?? meaning) === to);
  const released = to === "ignore" ? [] : rivals.map(({ column }) => [column, "ignore"] as const);
  return { ...mapping, ...Object.fromEntries(released), [at]: to };
}

/** A large site's own roster has thousands of columns, each of which would list every door. */
const MOST_DOORS_SHOWN = 12;

const isNamedDoor = ({ source, meaning }: RosterColumn) =>
  source === "heading" && meaning.startsWith("door:");

interface Props {
  columns: RosterColumn[];
  mapping: Mapping;
  onChange: (mapping: Mapping) => void;
}

export function Columns({ columns, mapping, onChange }: Props): JSX.Element {
  const doors = useResource<List<Door>>("/doors").data?.items ?? [];
  const count = columns.filter(isNamedDoor).length;
  const folded = count > MOST_DOORS_SHOWN;
  const headingOf = ({ heading, column }: RosterColumn) =>
    heading || t("Column {column}", { column });
  const choice = (column: RosterColumn) => (
    <select
      aria-label={t("Meaning of {heading}", { heading: headingOf(column) })}
      value={mapping[column.column] ?? column.meaning}
      onChange={(event) =>
        onChange(remapped(columns, mapping, column.column, event.currentTarget.value))
      }
    >
      {MEANINGS.map(([meaning, name]) => (
        <option key={meaning} value={meaning}>
          {t(name)}
        </option>
      ))}
      {doors.map(({ name }) => (
        <option key={name} value={`door:${name}`}>
          {t("Door: {name}", { name })}
        </option>
      ))}
    </select>
  );
  const remark = ({ source }: RosterColumn) => (
    <>
      {source === "guess" && <Badge tone="warn">{t("Guessed")}</Badge>}
      {source === "remembered" && <Badge tone="info">{t("Remembered")}</Badge>}
    </>
  );
  return (
    <div role="group" aria-label={t("Columns")}>
      <Table
        rows={folded ? columns.filter((column) => !isNamedDoor(column)) : columns}
        empty=""
        columns={[
          { title: t("Column"), cell: headingOf },
          { title: t("First values"), cell: ({ samples }) => samples.join(" · ") },
          {
            title: t("Taken for"),
            cell: (column) => (
              <span class="column-meaning">
                {choice(column)}
                {remark(column)}
              </span>
            ),
          },
        ]}
      />
      {folded && (
        <p class="muted">{t("Further columns that are named after doors: {count}", { count })}</p>
      )}
    </div>
  );
}
