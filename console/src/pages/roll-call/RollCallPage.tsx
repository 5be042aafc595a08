import "./roll-call.css";

import { ClipboardCheck } from "lucide-preact";
import type { JSX } from "preact";

import { path } from "../../api/client";
import { usePages } from "../../api/resource";
import type { RollCallSummary } from "../../api/schemas";
import { segment } from "../../app/router";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { Page, Panel } from "../../ui/layout";
import { Badge } from "../../ui/Notice";
import { ListTable } from "../../ui/Table";
import { OneRollCall } from "./OneRollCall";
import { startRollCall } from "./StartButton";

const REFRESH = { everyMs: 3000 };

function RollCalls(): JSX.Element {
  const calls = usePages<RollCallSummary>("/roll-calls", {}, REFRESH);
  const underWay = calls.data?.items.some((call) => !call.ended_at);
  const start = (
    <Button kind="primary" icon={ClipboardCheck} onClick={startRollCall}>
      {underWay ? t("Join the roll-call") : t("Start a roll-call")}
    </Button>
  );
  return (
    <Page title={t("Roll-call")} actions={start}>
      <Panel>
        <ListTable
          from={calls}
          empty={t("A roll-call lists everybody who is inside, to be ticked off as safe.")}
          columns={[
            {
              title: t("Taken at"),
              cell: (row) => (
                <>
                  <a href={path`/roll-call/${row.id}`}>{dateTimeOf(row.started_at)}</a>{" "}
                  {row.fire && <Badge tone="bad">{t("Fire alarm")}</Badge>}{" "}
                  {!row.ended_at && <Badge tone="info">{t("Under way")}</Badge>}
                </>
              ),
            },
            { title: t("Started by"), cell: (row) => row.started_by },
            { title: t("On the list"), kind: "number", cell: (row) => row.people },
            { title: t("Unaccounted for"), kind: "number", cell: (row) => row.missing },
          ]}
        />
      </Panel>
    </Page>
  );
}

export function RollCallPage(): JSX.Element {
  const id = Number(segment(1));
  return id ? <OneRollCall key={id} id={id} /> : <RollCalls />;
}
