// The cashier's one screen: the entry, the exit and the till, worked from the keyboard.
import "../parking/parking.css";
import "./booth.css";

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Bill, Lane, ServedReceipt, Shift } from "../../api/schemas";
import { query, setQuery } from "../../app/router";
import { t } from "../../i18n";
import { Page, Panel } from "../../ui/layout";
import { Loaded } from "../../ui/states";
import { owed, PARKING_EVENTS } from "../parking/model";
import { EntryPanel } from "./EntryPanel";
import { ExitPanel } from "./ExitPanel";
import { chosenLanes, Heading } from "./Heading";
import { KeyBar, useKeys } from "./keys";
import { LastSale, settles, ShiftSums, type Sale } from "./Takings";
import { hasNoEntry, shortcutsFor, type Scene } from "./shortcuts";
import { CODE_KEY, Till } from "./Till";

/** A car reaches a loop, and a fee grows, with no event to say so. */
const LIVE = { ...PARKING_EVENTS, everyMs: 1000 };

function Booth({ entry, exit }: Pick<Scene, "entry" | "exit">): JSX.Element {
  const searched = query("stay");
  const found = useResource<Bill>(searched ? path`/stays/${searched}` : null, LIVE);
  const mine = useResource<Shift>("/my-shift", PARKING_EVENTS);
  const shift = mine.error?.status === 404 ? undefined : mine.data;
  const [sale, setSale] = useState<Sale>();
  const bill = (searched ? found.data : exit?.stay) ?? null;
  const scene = { entry, exit, bill, searched: !!searched, shift, receipt: sale?.receipt.id };
  const sold = (receipt: ServedReceipt, stay: Bill) => {
    const made = { receipt, stay };
    // A second Enter gets the same receipt, by when the exit has nothing more to say of the car.
    setSale((last) => (last?.receipt.id === receipt.id && !receipt.lane ? last : made));
    // A car that was found and has paid may be the one at the exit, and is yet to be served there.
    if (settles(made) && !hasNoEntry(exit)) setQuery({ stay: null });
  };
  // With nothing to pay, the key must still not open the browser's own tools.
  useKeys((event) => event.key === CODE_KEY && event.preventDefault());
  return (
    <>
      <div class="booth">
        <EntryPanel lane={entry} />
        <ExitPanel scene={scene} found={found} />
        <div class="booth-side">
          {bill && owed(bill) > 0 && (
            <Panel title={t("Take payment")}>
              <Till
                key={[bill.id, bill.paid, bill.forgiven, bill.debt].join()}
                bill={bill}
                onSale={(receipt) => sold(receipt, bill)}
              />
            </Panel>
          )}
          {sale && <LastSale sale={sale} scene={scene} />}
          <Panel>
            <ShiftSums shift={shift} />
          </Panel>
        </div>
      </div>
      <KeyBar shortcuts={shortcutsFor(scene)} />
    </>
  );
}

export function BoothPage(): JSX.Element {
  const lanes = useResource<List<Lane>>("/lanes", LIVE);
  const chosen = chosenLanes(lanes.data?.items ?? []);
  return (
    <div class="booth-screen">
      <Page title={t("Booth")} back="/parking" actions={<Heading {...chosen} />}>
        <Loaded from={lanes}>
          {() => <Booth entry={chosen.entry.lane} exit={chosen.exit.lane} />}
        </Loaded>
      </Page>
    </div>
  );
}
