// Revenue and occupancy, over the same days.
import type { JSX } from "preact";

import { withQuery, type List, type Query } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Occupancy, Revenue } from "../../api/schemas";
import { query } from "../../app/router";
import { today } from "../../app/session";
import { count, money } from "../../format/number";
import { addDays, dateOf, minuteOf } from "../../format/time";
import { t } from "../../i18n";
import { Chart } from "../../ui/Chart";
import { FieldRow, inQuery, SelectField } from "../../ui/fields";
import { Facts, Panel } from "../../ui/layout";
import { PeriodFields, periodFilter } from "../../ui/period";
import { Loaded } from "../../ui/states";
import { ExportButtons } from "../../ui/Table";
import { LotFilter } from "./filters";
import { methodName } from "./model";

const USUAL_DAYS = 14;
const METHODS = ["cash", "qr_code", "wallet", "outside", "card"] as const;

type Span<K extends string> = { from: string } & Record<K, number>;
function labelOf(time: string, by: string): string {
  if (by === "month") return time.slice(0, "YYYY-MM".length);
  const day = dateOf(time).slice("YYYY-".length);
  return by === "hour" ? `${day} ${minuteOf(time)}` : day;
}

function sum<K extends string>(rows: Span<K>[], key: K): number {
  return rows.reduce((total, row) => total + row[key], 0);
}

interface ReportProps<T> {
  title: string;
  route: string;
  filter: Query & { by: string };
  children: (rows: T[], labels: string[]) => JSX.Element;
}

function Report<T extends { from: string }>(props: ReportProps<T>): JSX.Element {
  const { title, route, filter, children } = props;
  const report = useResource<List<T>>(withQuery(route, filter), { everyMs: 60_000 });
  const labels = (rows: T[]) => rows.map(({ from }) => labelOf(from, filter.by));
  return (
    <Panel title={title} actions={<ExportButtons route={route} filter={filter} />}>
      <Loaded from={report}>{({ items }) => children(items, labels(items))}</Loaded>
    </Panel>
  );
}

function revenue(rows: Revenue[], labels: string[]): JSX.Element {
  const series = [{ name: t("Revenue"), values: rows.map(({ total }) => total) }];
  const used = METHODS.filter((method) => sum(rows, method) !== 0);
  return (
    <>
      <Facts
        facts={[
          [t("Total"), <strong>{money(sum(rows, "total"))}</strong>],
          ...used.map((method): [string, string] => [methodName(method), money(sum(rows, method))]),
          [t("From renewals"), money(sum(rows, "renewals"))],
          [t("Discounted or waived"), money(sum(rows, "forgiven"))],
        ]}
      />
      <Chart title={t("Revenue")} shape="bars" labels={labels} series={series} format={money} />
    </>
  );
}

function occupancy(rows: Occupancy[], labels: string[]): JSX.Element {
  const peaks = rows.map(({ peak }) => peak);
  return (
    <>
      <Facts
        facts={[
          [t("Most cars inside"), <strong>{count(Math.max(...peaks))}</strong>],
          [t("Cars in"), count(sum(rows, "entries"))],
          [t("Cars out"), count(sum(rows, "exits"))],
        ]}
      />
      <Chart
        title={t("Occupancy")}
        shape={rows.length > 1 ? "line" : "bars"}
        labels={labels}
        series={[{ name: t("Most cars inside"), values: peaks, colour: "info" }]}
      />
    </>
  );
}

export function ReportsTab(): JSX.Element {
  const usual = { from: addDays(today(), 1 - USUAL_DAYS), to: today() };
  const by = inQuery("by", "day");
  const filter = { ...periodFilter(usual), lot: query("lot"), by: by.value };
  return (
    <>
      <FieldRow>
        <PeriodFields {...usual} />
        <LotFilter />
        <SelectField
          label={t("Add up")}
          choices={[
            ["hour", t("By the hour")],
            ["day", t("By the day")],
            ["month", t("By the month")],
          ]}
          {...by}
        />
      </FieldRow>
      <Report title={t("Revenue")} route="/parking/revenue" filter={filter}>
        {revenue}
      </Report>
      <Report title={t("Occupancy")} route="/parking/occupancy" filter={filter}>
        {occupancy}
      </Report>
    </>
  );
}
