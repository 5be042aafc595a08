// Why a roll-call's list may be wrong, for the screen and for paper.
import type { RollCall, RollCallBoard } from "../../api/schemas";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";

function warningsOfBoard(board: RollCallBoard): (string | false)[] {
  const values = { board: board.device, doors: board.doors.join(", ") };
  const time = dateTimeOf(board.last_seen);
  return [
    board.offline &&
      (time
        ? t("{board} ({doors}) had been offline since {time}.", { ...values, time })
        : t("{board} ({doors}) was offline.", values)),
    board.unread > 0 &&
      t("{board} ({doors}) was behind. Records not yet read: {count}.", {
        ...values,
        count: board.unread,
      }),
    board.doubtful > 0 &&
      t("{board} ({doors}) had a wrong clock. Swipes not counted: {count}.", {
        ...values,
        count: board.doubtful,
      }),
  ];
}

export function boardWarnings(call: RollCall): string[] {
  return call.boards.flatMap(warningsOfBoard).filter((warning) => warning !== false);
}

export const boardsHeading = (): string => t("People who used these doors may not be on the list:");

export function leftOutNote({ left_out: count, hours }: RollCall): string {
  if (count === 0) return "";
  return t("Not listed: {count} who came in over {hours} hours before, and never swiped out.", {
    count,
    hours,
  });
}
