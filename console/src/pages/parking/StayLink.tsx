import type { JSX } from "preact";

import { t } from "../../i18n";

export function StayLink({ id }: { id: number | null }): JSX.Element | null {
  return id === null ? null : <a href={`/parking/cars?stay=${id}`}>{t("Stay {id}", { id })}</a>;
}
