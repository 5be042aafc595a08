import { ImageOff } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { API, located } from "../api/address";
import { path } from "../api/client";
import { t } from "../i18n";
import "./picture.css";

interface Props {
  /** A picture's id, as a person, an event or a stay gives it. */
  id: string;
  alt: string;
  /** Its size: a person's page, a line of a feed, or the width of whatever holds it. */
  kind: "portrait" | "swipe" | "car";
}

/** A picture from the server's store. One that has expired leaves a frame that says so. */
export function Picture({ id, alt, kind }: Props): JSX.Element {
  const [missing, setMissing] = useState<string>();
  if (missing === id) {
    const gone = t("The picture is no longer kept.");
    return (
      <span class={`picture ${kind}`} role="img" aria-label={gone} title={gone}>
        <ImageOff aria-hidden />
        {kind === "car" && gone}
      </span>
    );
  }
  const address = located(API + path`/pictures/${id}`);
  return <img class={`picture ${kind}`} src={address} alt={alt} onError={() => setMissing(id)} />;
}
