import type { JSX } from "preact";

import type { Stay } from "../../api/schemas";
import { dateOf, minuteOf } from "../../format/time";
import { Picture } from "../../ui/Picture";
import { carName } from "../parking/model";

interface Props {
  stay: Stay;
  /** The key that picks it. */
  digit?: number;
  onClick: () => void;
}

/** A car to choose, as it looked when it came in. */
export function CarTile({ stay, digit, onClick }: Props): JSX.Element {
  const { entered, entry_picture: picture } = stay;
  return (
    <button
      type="button"
      class="button car-tile"
      aria-keyshortcuts={digit?.toString()}
      onClick={onClick}
    >
      {picture && <Picture id={picture} alt="" kind="car" />}
      <strong>
        {digit && <kbd aria-hidden>{digit}</kbd>} {carName(stay)}
      </strong>
      {stay.plate && stay.card && <span>{stay.card}</span>}
      {entered && <span>{`${dateOf(entered)} ${minuteOf(entered)}`}</span>}
    </button>
  );
}
