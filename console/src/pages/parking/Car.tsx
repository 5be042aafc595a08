// How a car is shown: its plate, and what the cameras saw.
import { CameraOff } from "lucide-preact";
import type { JSX } from "preact";

import type { PlateRead, Stay } from "../../api/schemas";
import { t } from "../../i18n";
import { Picture } from "../../ui/Picture";

export function Plate({ plate, colour }: Pick<Stay, "plate" | "colour">): JSX.Element {
  return <strong class={`plate ${plate ? (colour ?? "") : ""}`}>{plate ?? t("No plate")}</strong>;
}

export function CarPicture({ id, caption }: { id: string | null; caption: string }): JSX.Element {
  return (
    <figure class="car-picture">
      {id ? (
        <Picture id={id} alt={t("The camera's picture")} kind="car" />
      ) : (
        <span class="picture car">
          <CameraOff aria-hidden />
          {t("No picture")}
        </span>
      )}
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

interface PairProps {
  stay: Stay;
  /** A car at the exit that may be this one, to show in place of the stay's own exit. */
  atExit?: PlateRead | null | undefined;
}

/** Nothing where no camera took a picture. */
export function EntryAndExit({ stay, atExit }: PairProps): JSX.Element | null {
  const exit = atExit ?? { picture: stay.exit_picture, plate: stay.exit_plate };
  const caption = (where: string, plate: string | null) => (plate ? `${where} · ${plate}` : where);
  if (!stay.entry_picture && !exit.picture) return null;
  return (
    <div class="picture-pair">
      <CarPicture id={stay.entry_picture} caption={caption(t("At the entry"), stay.entry_plate)} />
      <CarPicture id={exit.picture} caption={caption(t("At the exit"), exit.plate)} />
    </div>
  );
}
