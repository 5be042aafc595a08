// Chooses doors, each with its schedule: one at a time, an area at a time, or all that a search finds.
import { ChevronDown, ChevronRight } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

import type { List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Door, DoorRight } from "../../api/schemas";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { CheckField, FieldGroup, SelectField, type Choices } from "../../ui/fields";
import type { Binding } from "../../ui/Form";
import { byArea, FEWEST_TO_SEARCH, findDoors, MOST_UNFOLDED, type AreaOfDoors } from "../door/door";
import { DoorFinder, TickAll } from "../door/parts";
import { ALWAYS, useScheduleChoices } from "./grants";

interface Chooser {
  /** By door. */
  given: Map<string, string>;
  schedules: Choices<string>;
  /** Ticking leaves the schedule of a door that has one. */
  tick: (doors: Door[], on: boolean) => void;
  /** Only for those of them that are ticked. */
  reschedule: (doors: Door[], schedule: string) => void;
}

function useChooser({ value, onChange }: Binding<DoorRight[]>): Chooser {
  const given = new Map(value.map(({ door, schedule }) => [door, schedule]));
  const change = (doors: Door[], next: (old?: string) => string | undefined) => {
    const changed = new Map<string, string | undefined>(given);
    for (const { name } of doors) changed.set(name, next(given.get(name)));
    onChange([...changed].flatMap(([door, schedule]) => (schedule ? { door, schedule } : [])));
  };
  return {
    given,
    schedules: useScheduleChoices(),
    tick: (doors, on) => change(doors, (old) => (on ? (old ?? ALWAYS) : undefined)),
    reschedule: (doors, schedule) => change(doors, (old) => old && schedule),
  };
}

interface RowProps {
  chooser: Chooser;
  doors: Door[];
  name: string;
}

function ScheduleChoice({ chooser, doors, name }: RowProps): JSX.Element | null {
  const used = new Set(doors.flatMap((door) => chooser.given.get(door.name) ?? []));
  if (used.size === 0) return null;
  return (
    <select
      aria-label={t("Schedule for {door}", { door: name })}
      value={used.size > 1 ? "" : [...used][0]}
      onChange={(event) => chooser.reschedule(doors, event.currentTarget.value)}
    >
      {used.size > 1 && (
        <option value="" disabled>
          {t("Several schedules")}
        </option>
      )}
      {chooser.schedules.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

function ManyRow(props: RowProps & { children?: ComponentChildren }): JSX.Element {
  const { chooser, doors, name, children } = props;
  return (
    <div class={children ? "grant grant-area" : "grant"}>
      <div class="actions">
        <TickAll
          label={name}
          ticked={doors.filter((door) => chooser.given.has(door.name)).length}
          of={doors.length}
          onChange={(on) => chooser.tick(doors, on)}
        />
        {children}
      </div>
      <ScheduleChoice {...props} />
    </div>
  );
}

function DoorRows({ chooser, doors }: Omit<RowProps, "name">): JSX.Element {
  const row = (door: Door) => (
    <div key={door.name} class="grant">
      <CheckField
        label={door.name}
        value={chooser.given.has(door.name)}
        onChange={(on) => chooser.tick([door], on)}
      />
      <ScheduleChoice chooser={chooser} doors={[door]} name={door.name} />
    </div>
  );
  return <>{doors.map(row)}</>;
}

function AreaRows(props: RowProps & { open: boolean }): JSX.Element {
  const { chooser, doors, name } = props;
  const [open, setOpen] = useState(props.open);
  const ticked = doors.filter((door) => chooser.given.has(door.name)).length;
  const label = open
    ? t("Hide the doors of {name}", { name })
    : t("Show the doors of {name}", { name });
  return (
    <div>
      <ManyRow {...props}>
        <span class="muted">{`${ticked} / ${doors.length}`}</span>
        <Button
          small
          kind="quiet"
          icon={open ? ChevronDown : ChevronRight}
          label={label}
          onClick={() => setOpen(!open)}
        />
      </ManyRow>
      {open && <DoorRows chooser={chooser} doors={doors} />}
    </div>
  );
}

function Rows({ chooser, doors }: Omit<RowProps, "name">): JSX.Element {
  const groups = byArea(doors);
  const open = doors.length <= MOST_UNFOLDED || groups.length === 1;
  const rowsOf = ({ area, doors: own }: AreaOfDoors) =>
    groups[0]?.area ? (
      <AreaRows
        key={`${area} ${open}`}
        chooser={chooser}
        doors={own}
        name={area ?? t("In no area")}
        open={open}
      />
    ) : (
      <DoorRows chooser={chooser} doors={own} />
    );
  return <div class="scrolls">{groups.map(rowsOf)}</div>;
}

function ManyDoors({ chooser, doors }: Omit<RowProps, "name">): JSX.Element {
  const [text, setText] = useState("");
  const [area, setArea] = useState("");
  const [onlyTicked, setOnlyTicked] = useState(0);
  const shown = findDoors(doors, text, area).filter(
    ({ name }) => !onlyTicked || chooser.given.has(name),
  );
  return (
    <div class="grants">
      <DoorFinder
        doors={doors}
        text={{ value: text, onChange: setText }}
        area={{ value: area, onChange: setArea }}
      >
        <SelectField
          label={t("Show")}
          choices={[
            [0, t("All doors")],
            [1, t("Only the chosen doors")],
          ]}
          value={onlyTicked}
          onChange={setOnlyTicked}
        />
      </DoorFinder>
      <ManyRow
        chooser={chooser}
        doors={shown}
        name={t("All doors shown ({count})", { count: shown.length })}
      />
      <Rows chooser={chooser} doors={shown} />
      <p class="muted" aria-live="polite">
        {t("Doors chosen: {count}", { count: chooser.given.size })}
      </p>
    </div>
  );
}

export function GrantsField(
  props: Binding<DoorRight[]> & { label: string; hint?: string },
): JSX.Element {
  const doors = useResource<List<Door>>("/doors").data?.items;
  const chooser = useChooser(props);
  const none = doors?.length === 0 && t("There are no doors until a door board is added.");
  const View = doors && doors.length >= FEWEST_TO_SEARCH ? ManyDoors : Rows;
  return (
    <FieldGroup {...props} hint={none || props.hint}>
      <View chooser={chooser} doors={doors ?? []} />
    </FieldGroup>
  );
}
