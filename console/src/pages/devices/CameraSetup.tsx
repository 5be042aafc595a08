// The URL that a camera pushes to, and what to set in the camera.
import { Copy } from "lucide-preact";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { path } from "../../api/client";
import { editOf } from "../../api/edit";
import { t } from "../../i18n";
import { Button } from "../../ui/Button";
import { Field } from "../../ui/fields";
import { confirmFirst } from "../../ui/Form";
import { Facts, Panel } from "../../ui/layout";
import { Notice } from "../../ui/Notice";
import { toast } from "../../ui/Toasts";
import { setupSteps } from "./camera";
import type { Device } from "./device";

function PushUrl({ url }: { url: string }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const { hostname, port, pathname, protocol } = new URL(url);
  async function copy(): Promise<void> {
    input.current?.select();
    try {
      await navigator.clipboard.writeText(url);
      toast(t("Copied"));
    } catch {
      // A page that came over plain HTTP has no clipboard.
      toast(t("It is selected: press Ctrl+C to copy it."));
    }
  }
  return (
    <>
      <Field label={t("Push URL")} hint={t("Keep it secret: whoever has it can make up a car.")}>
        {(wiring) => (
          <div class="push-url">
            <input {...wiring} ref={input} readOnly value={url} />
            <Button icon={Copy} onClick={() => void copy()}>
              {t("Copy")}
            </Button>
          </div>
        )}
      </Field>
      <Facts
        facts={[
          [t("Host"), <code>{hostname}</code>],
          [t("Port"), <code>{port || (protocol === "https:" ? 443 : 80)}</code>],
          [t("Path"), <code>{pathname}</code>],
        ]}
      />
    </>
  );
}

function renew(name: string): void {
  confirmFirst({
    title: t("Give {name} a new URL?", { name }),
    consequence: t(
      "The old one stops working at once. No plate is read until the camera has the new one.",
    ),
    action: t("Replace the URL"),
    run: () => editOf({}).patch(path`/devices/${name}`, { new_secret: true }),
  });
}

/** Only for those who may see the URL. */
export function CameraSetup({ device }: { device: Device }): JSX.Element | null {
  const { name, model, push_url: url } = device;
  if (!model || url === undefined) return null;
  const renewal = url && <Button onClick={() => renew(name)}>{t("New URL")}</Button>;
  return (
    <Panel title={t("Set this in the camera")} actions={renewal}>
      <div class="camera-setup">
        {url ? (
          <PushUrl url={url} />
        ) : (
          <Notice tone="warn">
            {t("The server is not listening for cameras. Start it with --cameras HOST:PORT.")}
          </Notice>
        )}
        <ol>
          {setupSteps[model].map((step) => (
            <li key={step}>{t(step)}</li>
          ))}
        </ol>
      </div>
    </Panel>
  );
}
