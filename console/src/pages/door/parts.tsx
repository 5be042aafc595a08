// The pieces that every list of doors has.
import "./door.css";

import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

import type { List } from "../../api/client";
import { anyEvent, useResource, type Resource } from "../../api/resource";
import type { Door } from "../../api/schemas";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { Field, FieldRow, named, SelectField, TextField } from "../../ui/fields";
import type { Binding } from "../../ui/Form";
import { areaNames, doorAddress, NO_AREA, openDoor } from "./door";

/** A lock closes again, and a loop clears, with no event to say so. */
export const LIVE = { after: anyEvent, everyMs: 2000 };

export const useLiveDoors = (): Resource<List<Door>> => useResource("/doors", LIVE);

export function DoorLink({ name }: { name: string }): JSX.Element {
  return may("GET /doors/{name}") ? <a href={doorAddress(name)}>{name}</a> : <>{name}</>;
}

export function OpenButton({ door, small }: { door: Door; small?: boolean }): JSX.Element | null {
  if (!may("POST /doors/{name}/open")) return null;
  return (
    <Button
      small={small}
      label={t("Open {name}", { name: door.name })}
      disabled={!door.online}
      onClick={() => openDoor(door.name)}
    >
      {t("Open")}
    </Button>
  );
}

interface FinderProps {
  doors: Door[];
  text: Binding<string>;
  area: Binding<string>;
  /** More filters. */
  children?: ComponentChildren;
}

export function DoorFinder({ doors, text, area, children }: FinderProps): JSX.Element {
  const areas = named(areaNames(doors));
  // Inside a form, Enter in the search would save it.
  const keepEnter = (event: KeyboardEvent) => event.key === "Enter" && event.preventDefault();
  return (
    <div onKeyDown={keepEnter}>
      <FieldRow>
        <TextField label={t("Find a door")} type="search" {...text} />
        {(areas.length > 0 || area.value) && (
          <SelectField
            label={t("Area")}
            choices={[["", t("All")], ...areas, [NO_AREA, t("In no area")]]}
            {...area}
          />
        )}
        {children}
      </FieldRow>
    </div>
  );
}

/** Ticks or clears many doors at once, and shows when only some are ticked. */
export function TickAll(props: {
  label: string;
  ticked: number;
  of: number;
  onChange: (on: boolean) => void;
}): JSX.Element {
  const { label, ticked, of, onChange } = props;
  const id = useId();
  return (
    <div class="field check">
      <input
        id={id}
        type="checkbox"
        checked={of > 0 && ticked === of}
        indeterminate={ticked > 0 && ticked < of}
        disabled={of === 0}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <label for={id}>{label}</label>
    </div>
  );
}

/** Takes an area that there is, or a new one. */
export function AreaField({ doors, ...field }: Binding<string> & { doors: Door[] }): JSX.Element {
  const list = useId();
  const hint = t("Choose one, or type a new name. Leave it empty for none.");
  return (
    <Field {...field} label={t("Area")} hint={hint}>
      {(wiring) => (
        <>
          <input
            {...wiring}
            list={list}
            autocomplete="off"
            value={field.value}
            onInput={(event) => field.onChange(event.currentTarget.value)}
          />
          <datalist id={list}>
            {areaNames(doors).map((name) => (
              <option key={name} value={name} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
}
