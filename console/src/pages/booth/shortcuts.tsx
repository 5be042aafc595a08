// What each key does, for the cars that are on show.
import type { JSX } from "preact";

import { api, asApiError, path } from "../../api/client";
import type { Bill, Lane, Shift } from "../../api/schemas";
import { setQuery } from "../../app/router";
import { t } from "../../i18n";
import { openDialog } from "../../ui/Dialog";
import { toast } from "../../ui/Toasts";
import { carName, isInside, waitingAt } from "../parking/model";
import { ReceiptDialog } from "../parking/Receipt";
import { CloseShift, OpenShift } from "../parking/shiftDialogs";
import { AddStay, ConfirmLength, Discount, NotePlate } from "../parking/stayDialogs";
import { OpenByHand, plateAction, reportLane } from "../parking/stayDialogs";
import { AdmitCar } from "./AdmitCar";
import { FindCar } from "./FindCar";
import type { Shortcut } from "./keys";
import { Question } from "./Question";

export interface Scene {
  entry: Lane | undefined;
  exit: Lane | undefined;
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

/** Whether the car that stands at the exit could be this one. Unlike a card, a plate is misread. */
function couldBeAt(lane: Lane, bill: Bill): boolean {
  const byPlate = lane.phase === "waiting" && !!lane.read;
  const free = !lane.stay || lane.stay.id === bill.id || byPlate;
  return free && lane.lot === bill.lot && lane.car_at_reader !== false;
}

async function tellExit(bill: Bill, verb: string, lane: Lane | undefined): Promise<void> {
  reportLane(await api.post(path`/stays/${bill.id}/${verb}`, { lane: lane?.name }));
  if (lane) showExit();
}

function LoseCard({ bill, lane }: { bill: Bill; lane: Lane | undefined }): JSX.Element {
  return (
    <Question
      title={t("Has {car} lost its card?", { car: carName(bill) })}
      action={t("Card lost")}
      run={() => tellExit(bill, "lost-card", lane)}
    >
      {t("The fee for a lost card is added, and a visitor's card stops working.")}
    </Question>
  );
}

/** F6 does whatever stands between the car and its fee. `here` is the exit, if it may be there. */
function nextStep({ exit, bill }: Scene, here: Lane | undefined): Omit<Shortcut, "key"> {
  if (!bill && hasNoEntry(exit))
    return { name: t("A car with no entry"), run: opens(<AddStay lane={exit} />) };
  if (bill?.doubt)
    return { name: t("Confirm the length"), run: opens(<ConfirmLength bill={bill} />) };
  const serve = (car: Bill) => () =>
    void tellExit(car, "present", here).catch((error: unknown) =>
      toast(asApiError(error).message, "bad"),
    );
  return { name: t("Serve at this exit"), run: !!bill && !!here && serve(bill) };
}

function exitShortcuts(scene: Scene): Shortcut[] {
  const { exit, bill } = scene;
  const inside = bill && isInside(bill) ? bill : null;
  const here = exit && inside && couldBeAt(exit, inside) ? exit : undefined;
  const canLoseCard = !!inside && !inside.lost_card && !(inside.entry_plate && !inside.card);
  return [
    { key: "F3", name: plateAction(bill), run: !!bill && opens(<NotePlate stay={bill} />) },
    {
      key: "F4",
      name: t("Discount or waive"),
      run: !!bill?.due && opens(<Discount bill={bill} />),
    },
    { key: "F6", ...nextStep(scene, here) },
    {
      key: "F7",
      name: t("Card lost"),
      run: canLoseCard && opens(<LoseCard bill={inside} lane={here} />),
    },
    {
      key: "F8",
      name: t("Open by hand"),
      run: !!exit && opens(<OpenByHand lane={exit} stay={here ? inside : waitingAt(exit)} />),
    },
  ];
}

function entryShortcuts(entry: Lane | undefined): Shortcut[] {
  const last = entry?.stay ?? entry?.last_cars[0];
  return [
    entry?.phase === "waiting"
      ? { key: "F5", name: t("Admit the car"), run: opens(<AdmitCar lane={entry} />) }
      : {
          key: "F5",
          name: t("Open the entry"),
          run: !!entry && opens(<OpenByHand lane={entry} />),
        },
    {
      key: "Shift+F3",
      name: t("Last car's plate"),
      run: !!last && opens(<NotePlate stay={last} />),
    },
  ];
}

export function shortcutsFor(scene: Scene): Shortcut[] {
  const { entry, exit, searched, shift, receipt } = scene;
  return [
    ...entryShortcuts(entry),
    { key: "F2", name: t("Find a car"), run: opens(<FindCar />) },
    ...exitShortcuts(scene),
    { key: "F9", name: t("Last receipt"), run: !!receipt && opens(<ReceiptDialog id={receipt} />) },
    shift
      ? { key: "F10", name: t("Close the shift"), run: opens(<CloseShift shift={shift} />) }
      : { key: "F10", name: t("Begin a shift"), run: opens(<OpenShift lane={exit?.name} />) },
    { key: "Escape", name: t("Back to the exit"), run: searched && showExit },
  ];
}
