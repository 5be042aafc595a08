// Whether a month is open or closed, and the way to close it.
import { Lock } from "lucide-preact";
import type { JSX } from "preact";

import { api, withQuery, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { ClosedMonth } from "../../api/schemas";
import { may, today } from "../../app/session";
import { addDays, dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { confirmFirst } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { daysOfMonth } from "./report";

function CloseButton({ month }: { month: string }): JSX.Element | null {
  const ask = () =>
    confirmFirst({
      title: t("Close {month}?", { month }),
      consequence: t(
        "Its attendance is fixed for everybody, and it cannot be opened again. Enter its corrections and leave first, and see that every door board is online.",
      ),
      action: t("Close the month"),
      run: () => api.post("/closed-months", { month }),
    });
  if (!may("POST /closed-months")) return null;
  return (
    <Button small icon={Lock} onClick={ask}>
      {t("Close the month")}
    </Button>
  );
}

export function Closing({ month }: { month: string }): JSX.Element | null {
  const months = useResource<List<ClosedMonth>>("/closed-months").data?.items;
  const closed = months?.find((item) => item.month === month);
  const days = daysOfMonth(month);
  const link = (only: string, text: string) => (
    <a href={withQuery("/attendance/days", { ...days, only })}>{text}</a>
  );
  if (closed && !closed.finished)
    return (
      <Notice tone="warn" action={<CloseButton month={month} />}>
        {t("Closing this month has not finished. If it was cut short, close it again.")}
      </Notice>
    );
  if (closed)
    return (
      <Notice tone="good">
        {t("Closed by {name} at {time}.", {
          name: closed.closed_by,
          time: dateTimeOf(closed.closed_at),
        })}{" "}
        {link("late_records", t("Swipes that came too late"))}
      </Notice>
    );
  // The server waits for the last night shift to end.
  if (!months || today() < addDays(days.to, 2)) return null;
  return (
    <Notice action={<CloseButton month={month} />}>
      {t("This month is over. Before you close it, look at:")}{" "}
      {link("incomplete", t("Missing swipes"))} · {link("absent", t("Absences"))}
    </Notice>
  );
}
