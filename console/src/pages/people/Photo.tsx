import { Camera, Trash2, UserRound } from "lucide-preact";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import { api, asApiError, fieldError, path } from "../../api/client";
import type { Person } from "../../api/schemas";
import { may } from "../../app/session";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { confirmFirst } from "../../ui/Form";
import { Picture } from "../../ui/Picture";
import { toast } from "../../ui/Toasts";

const LONGEST_SIDE = 640;
const QUALITY = 0.85;

/** A small upright JPEG, without the place and time that a phone writes into its pictures. */
async function scaledDown(file: Blob): Promise<Blob> {
  const unreadable = fieldError("photo", t("That is not a picture that this browser can read."));
  const image = await createImageBitmap(file).catch(() => Promise.reject(unreadable));
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(image.width * scale);
  canvas.height = Math.ceil(image.height * scale);
  const pen = canvas.getContext("2d");
  if (!pen) throw unreadable;
  pen.fillStyle = "white"; // A JPEG would turn a clear background black.
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.imageSmoothingQuality = "high";
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  image.close();
  const small = await new Promise<Blob | null>((done) =>
    canvas.toBlob(done, "image/jpeg", QUALITY),
  );
  if (!small) throw unreadable;
  return small;
}

function PhotoButtons({ person }: { person: Person }): JSX.Element {
  const route = path`/people/${person.id}/photo`;
  const chooser = useRef<HTMLInputElement>(null);
  const [busy, setBusy] = useState(false);
  const upload = (input: HTMLInputElement) => {
    const file = input.files?.[0];
    if (!file) return;
    setBusy(true);
    scaledDown(file)
      .then((photo) => api.post(route, photo))
      .catch((error: unknown) => toast(asApiError(error).message, "bad"))
      .finally(() => {
        input.value = "";
        setBusy(false);
      });
  };
  const remove = () =>
    confirmFirst({
      title: t("Delete the photo?"),
      consequence: t("Their swipes will no longer show it."),
      action: t("Delete the photo"),
      run: () => api.delete(route),
    });
  return (
    <div class="actions">
      <input
        ref={chooser}
        hidden
        type="file"
        accept="image/*"
        onChange={(event) => upload(event.currentTarget)}
      />
      <Button small icon={Camera} busy={busy} onClick={() => chooser.current?.click()}>
        {person.photo ? t("Change the photo") : t("Add a photo")}
      </Button>
      {person.photo && (
        <Button small icon={Trash2} label={t("Delete the photo")} onClick={remove} />
      )}
    </div>
  );
}

export function PersonPhoto({ person }: { person: Person }): JSX.Element | null {
  const editable = may("POST /people/{person}/photo");
  if (!person.photo && !editable) return null;
  return (
    <div class="person-photo">
      {person.photo ? (
        <Picture id={person.photo} kind="portrait" alt={t("Photo")} />
      ) : (
        <span class="picture portrait">
          <UserRound aria-hidden />
        </span>
      )}
      {editable && <PhotoButtons person={person} />}
    </div>
  );
}
