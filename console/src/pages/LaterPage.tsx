import { signal } from "@preact/signals";
import type { ComponentType } from "preact";

import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { Loading } from "../ui/states";
import type * as Later from "./later";

// It is fetched at once, so that it is there through an outage, and is of the same version.
const script = signal<typeof Later | "failed" | undefined>(undefined);
import("./later").then(
  (pages) => (script.value = pages),
  () => (script.value = "failed"),
);

/** Shows one of the pages of later.ts once its script has come. */
export function later(name: keyof typeof Later): ComponentType {
  return function LaterPage() {
    if (!script.value) return <Loading />;
    if (script.value !== "failed") {
      const Page = script.value[name];
      return <Page />;
    }
    // A browser does not ask again for a script that failed, short of a reload.
    const retry = (
      <Button small onClick={() => location.reload()}>
        {t("Try again")}
      </Button>
    );
    return (
      <Notice tone="bad" action={retry}>
        {t("This page could not be fetched.")}
      </Notice>
    );
  };
}
