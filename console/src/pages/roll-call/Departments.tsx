// The list to tick. Rows never move by themselves, so that a tap lands on whom it was meant for.
import { ChevronDown, ChevronRight, Phone } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { RollCallPerson } from "../../api/schemas";
import { minuteOf } from "../../format/time";
import { t } from "../../i18n";
import { Button, LinkButton } from "../../ui/Button";
import { TextField } from "../../ui/fields";
import { Badge } from "../../ui/Notice";
import { Empty } from "../../ui/states";
import { byDepartment, countMissing, nameOfPerson, titleOf, type Department } from "./people";

/** Few enough for a phone to draw at once. */
const ROWS_AT_ONCE = 100;

export interface Listed extends RollCallPerson {
  unsent?: boolean;
}

type OnTick = (person: RollCallPerson, safe: boolean) => void;

function Row({ person, onTick }: { person: Listed; onTick: OnTick }): JSX.Element {
  const name = nameOfPerson(person);
  const where = person.safe
    ? [person.marked_by, person.marked_at && minuteOf(person.marked_at)]
    : [person.door, minuteOf(person.since)];
  return (
    <li class={person.safe ? "safe" : undefined}>
      <label>
        <input
          type="checkbox"
          checked={person.safe}
          onChange={(event) => onTick(person, event.currentTarget.checked)}
        />
        <span>
          <strong>{name}</strong>
          <small>{[person.key, ...where, person.phone].filter(Boolean).join(" · ")}</small>
        </span>
        {person.unsent && <Badge tone="warn">{t("Not sent yet")}</Badge>}
      </label>
      {person.phone && (
        <LinkButton
          kind="quiet"
          icon={Phone}
          label={t("Call {name}", { name })}
          href={`tel:${person.phone.replace(/[^\d+]/g, "")}`}
        />
      )}
    </li>
  );
}

interface SectionProps {
  department: Department;
  shown: Listed[];
  usuallyOpen: boolean;
  onTick: OnTick;
}

function Section({ department, shown, usuallyOpen, onTick }: SectionProps): JSX.Element {
  const [chosen, setOpen] = useState<boolean>();
  const [most, setMost] = useState(ROWS_AT_ONCE);
  const open = chosen ?? usuallyOpen;
  const total = department.people.length;
  const missing = countMissing(department.people);
  return (
    <section class="roll-department">
      <h2>
        <button type="button" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? <ChevronDown aria-hidden /> : <ChevronRight aria-hidden />}
          <span>{titleOf(department)}</span>
          <Badge tone={missing ? "bad" : "good"}>
            {missing
              ? t("{missing} of {total} unaccounted for", { missing, total })
              : t("All {total} safe", { total })}
          </Badge>
        </button>
      </h2>
      {open && (
        <ul>
          {shown.slice(0, most).map((person) => (
            <Row key={person.person_id} person={person} onTick={onTick} />
          ))}
        </ul>
      )}
      {open && shown.length > most && (
        <Button onClick={() => setMost(most + ROWS_AT_ONCE)}>
          {t("Show more ({count} to come)", { count: shown.length - most })}
        </Button>
      )}
    </section>
  );
}

const folded = (text: string) => text.normalize("NFKC").toLowerCase().trim();

export function Departments({ people, onTick }: { people: Listed[]; onTick: OnTick }): JSX.Element {
  const [search, setSearch] = useState("");
  const [hidden, setHidden] = useState<ReadonlySet<number>>(new Set());
  const wanted = folded(search);
  const isShown = ({ person_id, safe, name, key, phone }: Listed) =>
    wanted
      ? folded([name, key, phone].join("\n")).includes(wanted)
      : !(safe && hidden.has(person_id));
  const sections = byDepartment(people)
    .map((department) => ({ department, shown: department.people.filter(isShown) }))
    .filter(({ shown }) => shown.length > 0 || !wanted);
  const count = sections.reduce((sum, { shown }) => sum + shown.length, 0);
  const usuallyOpen = count <= ROWS_AT_ONCE || sections.length === 1;
  const hideSafe = () =>
    setHidden(new Set(people.filter(({ safe }) => safe).map(({ person_id }) => person_id)));
  return (
    <>
      <div class="roll-tools">
        <TextField type="search" label={t("Find a person")} value={search} onChange={setSearch} />
        <Button onClick={hideSafe}>{t("Hide the safe")}</Button>
        <Button disabled={hidden.size === 0} onClick={() => setHidden(new Set())}>
          {t("Show everybody")}
        </Button>
      </div>
      {sections.map((section) => (
        <Section
          key={`${Boolean(wanted)} ${section.department.visitors} ${section.department.name}`}
          {...section}
          usuallyOpen={usuallyOpen}
          onTick={onTick}
        />
      ))}
      {sections.length === 0 && (
        <Empty
          text={
            wanted ? t("Nobody like that is on the list.") : t("Nobody was known to be inside.")
          }
        />
      )}
    </>
  );
}
