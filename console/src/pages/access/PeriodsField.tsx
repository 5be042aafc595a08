import { Plus, Trash2 } from "lucide-preact";
import type { JSX } from "preact";

import type { SchedulePeriod } from "../../api/schemas";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { CheckList, FieldGroup, FieldRow, TextField } from "../../ui/fields";
import type { Binding } from "../../ui/Form";
import { dayChoices } from "./days";
import { DAYS, WEEKDAYS } from "./week";

const OFFICE_HOURS: SchedulePeriod = {
  days: WEEKDAYS.slice(0, 5),
  start: "09:00",
  end: "18:00",
  from: null,
  to: null,
};

/** What is wrong with a period, if anything. */
export function faultOf({ days, start, end, from, to }: SchedulePeriod): string | undefined {
  if (days.length === 0) return t("Choose at least one day.");
  if (!start || !end || start === end) return t("Give a start and a different end.");
  return from && to && from > to ? t("The last day is before the first.") : undefined;
}

interface RowProps extends Binding<SchedulePeriod> {
  number: number;
  onRemove: () => void;
}

function PeriodRow({ number, value: period, onChange, onRemove }: RowProps): JSX.Element {
  const set = (changes: Partial<SchedulePeriod>) => onChange({ ...period, ...changes });
  const fault = faultOf(period);
  return (
    <div class="period" role="group" aria-label={t("Period {number}", { number })}>
      <CheckList
        label={t("Period {number}", { number })}
        choices={dayChoices(DAYS)}
        value={period.days}
        onChange={(days) => set({ days })}
      />
      <Button small icon={Trash2} label={t("Remove")} onClick={onRemove} />
      <FieldRow>
        <TextField
          label={t("Starts")}
          type="time"
          value={period.start}
          onChange={(start) => set({ start })}
        />
        <TextField
          label={t("Ends")}
          hint={period.end && period.end < period.start ? t("On the next day.") : undefined}
          type="time"
          // A time input has no 24:00.
          value={period.end === "24:00" ? "00:00" : period.end}
          onChange={(end) => set({ end: end === "00:00" ? "24:00" : end })}
        />
        <TextField
          label={t("First day (optional)")}
          type="date"
          value={period.from ?? ""}
          onChange={(from) => set({ from: from || null })}
        />
        <TextField
          label={t("Last day (optional)")}
          type="date"
          value={period.to ?? ""}
          onChange={(to) => set({ to: to || null })}
        />
      </FieldRow>
      {fault && <p class="field-error">{fault}</p>}
    </div>
  );
}

export function PeriodsField({
  value: periods,
  onChange,
  error,
  caption,
}: Binding<SchedulePeriod[]>): JSX.Element {
  return (
    <FieldGroup label={t("Periods")} error={error} caption={caption}>
      {periods.map((period, index) => (
        <PeriodRow
          number={index + 1}
          value={period}
          onChange={(changed) => onChange(periods.map((old, at) => (at === index ? changed : old)))}
          onRemove={() => onChange(periods.filter((_, at) => at !== index))}
        />
      ))}
      <div>
        <Button small icon={Plus} onClick={() => onChange([...periods, OFFICE_HOURS])}>
          {t("Add a period")}
        </Button>
      </div>
    </FieldGroup>
  );
}
