import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { api, ApiError, fieldError, withQuery, type List, type Query } from "../../api/client";
import type { Stay } from "../../api/schemas";
import { setQuery } from "../../app/router";
import { t } from "../../i18n";
import { closeDialog, Dialog } from "../../ui/Dialog";
import { TextField } from "../../ui/fields";
import { Form, useForm } from "../../ui/Form";
import { CarTile } from "./CarTile";

const MATCHES = 12;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Text that cannot be a plate may still be a card, and the reverse. */
async function carsWith(filter: Query): Promise<Stay[]> {
  try {
    const route = withQuery("/parking/inside", { ...filter, limit: MATCHES });
    return (await api.get<List<Stay>>(route)).items;
  } catch (error) {
    if (error instanceof ApiError && error.status === 400) return [];
    throw error;
  }
}

async function search(text: string): Promise<Stay[]> {
  const cars = (await Promise.all([carsWith({ card: text }), carsWith({ search: text })])).flat();
  return cars.filter(({ id }, index) => cars.findIndex((car) => car.id === id) === index);
}

function choose({ id }: Stay): void {
  closeDialog();
  setQuery({ stay: id });
}

function Matches({ cars }: { cars: Stay[] }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const tiles = () => [...(box.current?.querySelectorAll("button") ?? [])];
  useLayoutEffect(() => tiles()[0]?.focus(), [cars]);
  const move = ({ key, target }: KeyboardEvent) =>
    tiles()[tiles().findIndex((tile) => tile === target) + (STEPS[key] ?? 0)]?.focus();
  return (
    <div class="car-tiles" ref={box} onKeyDown={move}>
      {cars.map((car) => (
        <CarTile key={car.id} stay={car} onClick={() => choose(car)} />
      ))}
    </div>
  );
}

/** One match is chosen at once. With nothing typed, it lists the latest cars. */
export function FindCar(): JSX.Element {
  const [cars, setCars] = useState<Stay[]>([]);
  const form = useForm({ text: "" }, async ({ text }) => {
    const found = await search(text.trim());
    setCars(found);
    if (!found[0]) throw fieldError("text", t("No car matches."));
    if (found.length === 1 && text.trim()) choose(found[0]);
  });
  return (
    <Dialog title={t("Find a car")} wide>
      <Form transient form={form} action={t("Find a car")}>
        <TextField
          label={t("Plate or card")}
          hint={t(
            "The last digits will do. Where several match, choose with the arrows and Enter.",
          )}
          {...form.field("text")}
        />
      </Form>
      <Matches cars={cars} />
      {cars.length >= MATCHES && <p class="muted">{t("There may be more. Type more of it.")}</p>}
    </Dialog>
  );
}
