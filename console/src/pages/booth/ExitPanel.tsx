// The car at the exit, or the one that the cashier has found: its pictures and what it owes.
import { Car, CircleHelp, Unplug } from "lucide-preact";
import type { JSX } from "preact";

import type { Resource } from "../../api/resource";
import type { Bill, Lane, PlateRead } from "../../api/schemas";
import { money } from "../../format/number";
import { t } from "../../i18n";
import { Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { Empty, Loaded } from "../../ui/states";
import { BillDoubt, BillFacts, BillSums } from "../parking/Bill";
import { CarPicture, EntryAndExit, Plate } from "../parking/Car";
import { LaneBadges } from "../parking/Lanes";
import { carName, isInside, owed } from "../parking/model";
import { Candidates } from "./Candidates";
import { LastCars } from "./LastCars";
import { hasNoEntry, type Scene } from "./shortcuts";
import { TurnedAway } from "./TurnedAway";

function adviceFor(lane: Lane, read: PlateRead): string {
  if (read.reason === "let_out")
    return t("This car has just been let out, and owes nothing. If it is still here, press F8.");
  return lane.candidates.length
    ? t("Which car is it? Press its number, find it with F2, or set its fee with F6.")
    : t("No car inside is like it. Find it with F2, or set its fee with F6.");
}

function Unmatched({ lane, read }: { lane: Lane; read: PlateRead }): JSX.Element {
  return (
    <>
      <div class="picture-pair">
        <CarPicture id={read.picture} caption={t("At the exit")} />
        <div class="booth-car booth-question" aria-live="polite" aria-atomic>
          <Plate plate={read.plate} colour={read.colour} />
          <Notice tone="warn">{adviceFor(lane, read)}</Notice>
        </div>
      </div>
      <Candidates lane={lane} />
    </>
  );
}

function NoBill({ lane }: { lane: Lane | undefined }): JSX.Element {
  if (!lane) return <Empty icon={Car} text={t("There is no exit yet. Add one under Car park.")} />;
  if (!lane.online)
    return <Empty icon={Unplug} text={t("This exit is offline. Cars can still pay beforehand.")} />;
  if (hasNoEntry(lane) && lane.read && !lane.card)
    return <Unmatched lane={lane} read={lane.read} />;
  if (hasNoEntry(lane)) {
    const text = t("Card {card} has no entry on record. Find the car (F2), or set its fee (F6).", {
      card: lane.card ?? "",
    });
    return <Empty icon={CircleHelp} text={text} />;
  }
  if (lane.car_at_reader && lane.phase === "idle")
    return <Empty icon={Car} text={t("A car is here. If it has no card, find it with F2.")} />;
  // A pass is let out at once, so the last car's pictures stay for whoever wants to compare them.
  const last = lane.last_cars[0];
  return (
    <>
      {last && <EntryAndExit stay={last} />}
      <Empty icon={Car} text={t("Waiting for the next car.")} />
    </>
  );
}

function Due({ bill }: { bill: Bill }): JSX.Element {
  const clear = !owed(bill) && !bill.doubt;
  const settled = bill.paid ? t("Paid in full") : t("Nothing is due");
  return (
    <p class={clear ? "booth-due good" : "booth-due"}>
      <span>{clear ? settled : t("Due")}</span>
      <strong>{money(owed(bill))}</strong>
    </p>
  );
}

/** What the cashier must know about how this car and the one at the exit go together. */
function Match({ bill, exit }: { bill: Bill; exit: Lane | undefined }): JSX.Element | null {
  if (exit?.phase !== "waiting") return null;
  if (!exit.stay && isInside(bill))
    return <Notice tone="warn">{t("If this is the car at the exit, press F6.")}</Notice>;
  if (exit.stay?.id !== bill.id)
    return <Notice tone="warn">{t("A car is waiting at the exit.")}</Notice>;
  if (exit.read?.reason === "not_opened")
    return <Notice tone="bad">{t("The barrier did not open. Try again with F6.")}</Notice>;
  const plate = exit.read?.plate;
  if (!plate || !bill.plate || plate === bill.plate) return null;
  const text = t(
    "The exit read {plate}. If the pictures show two cars, find the right one with F2.",
    {
      plate,
    },
  );
  return <Notice tone="warn">{text}</Notice>;
}

function CarBill({ bill, exit }: { bill: Bill; exit: Lane | undefined }): JSX.Element {
  const unclaimed = hasNoEntry(exit) && isInside(bill) ? exit?.read : null;
  return (
    <>
      <EntryAndExit stay={bill} atExit={unclaimed} />
      <div class="booth-car" aria-live="polite" aria-atomic>
        {bill.plate ? (
          <Plate plate={bill.plate} colour={bill.colour} />
        ) : (
          <strong>{carName(bill)}</strong>
        )}
        <Due bill={bill} />
      </div>
      <Match bill={bill} exit={exit} />
      <BillDoubt bill={bill} advice={t("Confirm its length or set its fee with F6.")} />
      <div class="booth-bill">
        <BillFacts bill={bill} />
        <BillSums bill={bill} />
      </div>
    </>
  );
}

export function ExitPanel({ scene, found }: { scene: Scene; found: Resource<Bill> }): JSX.Element {
  const { exit, bill, searched } = scene;
  return (
    <Panel
      title={searched ? t("The car that you found") : (exit?.name ?? t("Exit"))}
      actions={exit && !searched && <LaneBadges lane={exit} />}
    >
      {searched && <Loaded from={found}>{(car) => <CarBill bill={car} exit={exit} />}</Loaded>}
      {!searched && (bill ? <CarBill bill={bill} exit={exit} /> : <NoBill lane={exit} />)}
      {exit && <TurnedAway lane={exit} />}
      {exit && <LastCars lane={exit} />}
    </Panel>
  );
}
