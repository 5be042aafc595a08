// A filter by days, kept in the address.
import type { JSX } from "preact";

import { addDays } from "../format/time";
import { t } from "../i18n";
import { inQuery, TextField } from "./fields";

interface Days {
  from?: string;
  to?: string;
}

/** As the API takes it: `to` is the start of the day after the last. */
export function periodFilter(usual: Days = {}): Required<Days> {
  const last = inQuery("to", usual.to).value;
  return {
    from: inQuery("from", usual.from).value,
    to: Date.parse(last) ? addDays(last, 1) : last,
  };
}

export function PeriodFields(usual: Days): JSX.Element {
  return (
    <>
      <TextField label={t("First day")} type="date" {...inQuery("from", usual.from)} />
      <TextField label={t("Last day")} type="date" {...inQuery("to", usual.to)} />
    </>
  );
}
