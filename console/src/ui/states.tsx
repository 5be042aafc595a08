// What stands in for data that is on its way, failed to come, or does not exist.
import { Inbox, type LucideIcon } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

import type { Resource } from "../api/resource";
import { t } from "../i18n";
import { Button } from "./Button";
import { Notice } from "./Notice";

interface EmptyProps {
  icon?: LucideIcon;
  text: string;
  /** The way out, such as a button that adds the first one. */
  children?: ComponentChildren;
}

export function Empty({ icon: Icon = Inbox, text, children }: EmptyProps): JSX.Element {
  return (
    <div class="empty">
      <Icon aria-hidden />
      <p>{text}</p>
      {children}
    </div>
  );
}

export function Loading({ text }: { text?: string }): JSX.Element {
  return (
    <div class="empty loading" role="status">
      <span class="spinner" />
      <p>{text ?? t("Loading…")}</p>
    </div>
  );
}

interface LoadedProps<T> {
  from: Resource<T>;
  children: (data: T) => ComponentChildren;
}

export function Loaded<T>({ from, children }: LoadedProps<T>): JSX.Element {
  const { data, error, reload } = from;
  // With the server away, the banner says so once for the whole page, over the last data.
  const showsError = error && (data === undefined || error.status !== 0);
  const retry = (
    <Button small onClick={reload}>
      {t("Try again")}
    </Button>
  );
  return (
    <>
      {showsError && (
        <Notice tone="bad" action={retry}>
          {error.message}
        </Notice>
      )}
      {data !== undefined ? children(data) : !error && <Loading />}
    </>
  );
}
