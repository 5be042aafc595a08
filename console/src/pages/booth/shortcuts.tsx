// What each key does, for the car that is on show.
import type { JSX } from "preact";

import { api, asApiError, path } from "../../api/client";
import { setQuery } from "../../app/router";
import { t } from "../../i18n";
import { openDialog } from "../../ui/Dialog";
import { confirmFirst } from "../../ui/Form";
import { toast } from "../../ui/Toasts";
import { carName, isInside, waitingAt, type Bill, type Lane } from "../parking/model";
import { ReceiptDialog } from "../parking/Receipt";
import { CloseShift, OpenShift, type Shift } from "../parking/shiftDialogs";
import { AddStay, Discount, NotePlate, OpenByHand, reportLane } from "../parking/stayDialogs";
import { FindCar } from "./FindCar";
import type { Shortcut } from "./keys";

export interface Scene {
  lane: Lane | undefined;
  /** The car that was searched for, or else the one at the exit. */
  bill: Bill | null;
  searched: boolean;
  shift: Shift | undefined;
  receipt: number | undefined;
}

const showExit = () => setQuery({ stay: null });
const opens = (dialog: JSX.Element) => () => openDialog(dialog);

export const hasNoEntry = (lane: Lane | undefined): boolean =>
  lane?.phase === "waiting" && !lane.stay;

/** Whether the car that stands at the exit could be this one. */
function couldBeAt(lane: Lane, bill: Bill): boolean {
  const free = !lane.stay || lane.stay.id === bill.id;
  return free && lane.lot === bill.lot && lane.car_at_reader !== false;
}

async function tellExit(bill: Bill, verb: string, lane: Lane | undefined): Promise<void> {
  reportLane(await api.post(path`/stays/${bill.id}/${verb}`, { lane: lane?.name }));
  if (lane) showExit();
}

function loseCard(bill: Bill, lane: Lane | undefined): void {
  confirmFirst({
    title: t("Has {car} lost its card?", { car: carName(bill) }),
    consequence: t("The fee for a lost card is added, and a visitor's card stops working."),
    action: t("Card lost"),
    run: () => tellExit(bill, "lost-card", lane),
  });
}

function carShortcuts({ lane, bill }: Scene): Shortcut[] {
  const inside = bill && isInside(bill) ? bill : null;
  const exit = lane && inside && couldBeAt(lane, inside) ? lane : undefined;
  const serve = (car: Bill) => () =>
    void tellExit(car, "present", exit).catch((error: unknown) =>
      toast(asApiError(error).message, "bad"),
    );
  return [
    { key: "F3", name: t("Note the plate"), run: !!bill && opens(<NotePlate stay={bill} />) },
    {
      key: "F4",
      name: t("Discount or waive"),
      run: !!bill?.due && opens(<Discount bill={bill} />),
    },
    hasNoEntry(lane) && !bill
      ? { key: "F6", name: t("A car with no entry"), run: opens(<AddStay lane={lane} />) }
      : { key: "F6", name: t("Serve at this exit"), run: !!inside && !!exit && serve(inside) },
    {
      key: "F7",
      name: t("Card lost"),
      run: !!inside && !inside.lost_card && (() => loseCard(inside, exit)),
    },
    {
      key: "F8",
      name: t("Open by hand"),
      run: !!lane && opens(<OpenByHand lane={lane} stay={exit ? inside : waitingAt(lane)} />),
    },
  ];
}

export function shortcutsFor(scene: Scene): Shortcut[] {
  const { lane, searched, shift, receipt } = scene;
  return [
    { key: "F2", name: t("Find a car"), run: opens(<FindCar />) },
    ...carShortcuts(scene),
    { key: "F9", name: t("Last receipt"), run: !!receipt && opens(<ReceiptDialog id={receipt} />) },
    shift
      ? { key: "F10", name: t("Close the shift"), run: opens(<CloseShift shift={shift} />) }
      : { key: "F10", name: t("Begin a shift"), run: opens(<OpenShift lane={lane?.name} />) },
    { key: "Escape", name: t("Back to the exit"), run: searched && showExit },
  ];
}
