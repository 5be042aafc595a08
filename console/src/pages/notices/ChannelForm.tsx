import type { JSX } from "preact";

import { api, fieldError, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { AlarmKind, NoticeChannel } from "../../api/schemas";
import { language } from "../../app/preferences";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import {
  CheckField,
  CheckList,
  FieldRow,
  LinesField,
  NumberField,
  SelectField,
  TextField,
} from "../../ui/fields";
import { FormDialog, type FormState } from "../../ui/Form";
import { kindName } from "../events/names";
import { isGuarded, viaChoices } from "./vias";

const USUAL_PAUSE_SECONDS = 60;
const USUAL_PORTS = { starttls: 587, tls: 465, none: 25 };

function valuesOf(channel: NoticeChannel | undefined) {
  const spoken: NoticeChannel["language"] = language.peek() === "en" ? "en" : "zh";
  return {
    name: channel?.name ?? "",
    via: channel?.via ?? "email",
    language: channel?.language ?? spoken,
    every: !channel?.kinds.length,
    kinds: channel?.kinds ?? [],
    pause_seconds: (channel?.pause_seconds ?? USUAL_PAUSE_SECONDS) as number | null,
    enabled: channel?.enabled ?? true,
    url: "",
    signed: channel?.has_secret ?? false,
    secret: "",
    keyword: channel?.keyword ?? "",
    host: channel?.host ?? "",
    port: channel?.port ?? null,
    security: channel?.security ?? "starttls",
    username: channel?.username ?? "",
    password: "",
    from: channel?.from ?? "",
    to: channel?.to ?? [],
    ca_file: channel?.ca_file ?? "",
  };
}

type Values = ReturnType<typeof valuesOf>;

interface PartProps {
  form: FormState<Values>;
  channel: NoticeChannel | undefined;
}

/** A secret that is left empty is left out, so that the stored one stays. */
function ownSettings(values: Values): object {
  const { via, port, security, ca_file } = values;
  if (via === "email")
    return {
      port,
      security,
      ca_file,
      host: values.host.trim(),
      username: values.username.trim(),
      password: values.password || undefined,
      from: values.from.trim(),
      to: values.to.flatMap((line) => line.split(/[\s,;，；]+/).filter(Boolean)),
    };
  const url = values.url || undefined;
  const secret = values.signed ? values.secret || undefined : null;
  return isGuarded(via) ? { url, secret, keyword: values.keyword.trim() || null } : { url };
}

function bodyOf(values: Values, channel: NoticeChannel | undefined): object {
  const { name, enabled, every, kinds } = values;
  if (!every && kinds.length === 0) throw fieldError("kinds", t("Choose at least one kind."));
  if (isGuarded(values.via) && values.signed && !values.secret && !channel?.has_secret)
    throw fieldError("secret", t("Fill this in."));
  return {
    name,
    enabled,
    language: values.language,
    kinds: every ? [] : kinds,
    pause_seconds: values.pause_seconds ?? USUAL_PAUSE_SECONDS,
    ...ownSettings(values),
  };
}

const keptHint = (stored: boolean | undefined) =>
  stored ? t("It is stored, and never shown. Leave this empty to keep it.") : undefined;

function EmailFields({ form, channel }: PartProps): JSX.Element {
  return (
    <>
      <FieldRow>
        <TextField label={t("SMTP server")} {...form.field("host")} />
        <SelectField
          label={t("Encryption")}
          choices={[
            ["starttls", "STARTTLS"],
            ["tls", "SSL/TLS"],
            ["none", t("Not encrypted")],
          ]}
          {...form.field("security")}
        />
        <NumberField
          label={t("SMTP port")}
          placeholder={String(USUAL_PORTS[form.values.security])}
          {...form.field("port")}
        />
      </FieldRow>
      <FieldRow>
        <TextField label={t("User name")} {...form.field("username")} />
        <TextField
          label={t("Password")}
          type="password"
          autocomplete="new-password"
          hint={keptHint(channel?.has_secret) ?? t("Many mail services want an app password.")}
          {...form.field("password")}
        />
      </FieldRow>
      <TextField label={t("Sender's address")} {...form.field("from")} />
      <LinesField label={t("Recipients, one on each line")} {...form.field("to")} />
      <TextField
        label={t("Authority's certificate")}
        hint={t("The path of a PEM file on the server. Leave it empty to trust the system's.")}
        {...form.field("ca_file")}
      />
    </>
  );
}

function RobotFields({ form, channel }: PartProps): JSX.Element {
  const guarded = isGuarded(form.values.via);
  return (
    <>
      <TextField
        label={t("Robot's webhook URL")}
        placeholder="https://"
        hint={keptHint(Boolean(channel)) ?? t("Add a robot to the group chat, and copy its URL.")}
        {...form.field("url")}
      />
      {guarded && (
        <>
          <TextField
            label={t("Keyword")}
            hint={t("One from the robot's security settings, if it has any.")}
            {...form.field("keyword")}
          />
          <CheckField label={t("The robot checks signatures")} {...form.field("signed")} />
        </>
      )}
      {guarded && form.values.signed && (
        <TextField
          label={t("Signing secret")}
          type="password"
          autocomplete="new-password"
          hint={keptHint(channel?.has_secret)}
          {...form.field("secret")}
        />
      )}
    </>
  );
}

function KindsField({ form }: Pick<PartProps, "form">): JSX.Element {
  const kinds = useResource<List<AlarmKind>>("/alarms/kinds").data?.items ?? [];
  // As alarms, these two kinds mean less than they do as events.
  const names: Record<string, string> = {
    unknown: t("Smoke, burglar or emergency input"),
    parking_exception: t("Barrier forced, or barred car"),
  };
  return (
    <CheckList
      label={t("Kinds to send")}
      choices={kinds.map(({ kind }) => [kind, names[kind] ?? kindName(kind)] as const)}
      {...form.field("kinds")}
    />
  );
}

export function ChannelForm({ channel }: { channel?: NoticeChannel }): JSX.Element {
  const form = useEditForm(channel, valuesOf, (values, edit) =>
    channel
      ? edit.patch(path`/notices/${channel.name}`, bodyOf(values, channel))
      : api.post("/notices", { via: values.via, ...bodyOf(values, channel) }),
  );
  const Fields = form.values.via === "email" ? EmailFields : RobotFields;
  return (
    <FormDialog title={channel?.name ?? t("Add a channel")} form={form} wide>
      <FieldRow>
        <TextField label={t("Name")} {...form.field("name")} />
        <SelectField
          label={t("Send by")}
          choices={viaChoices()}
          disabled={Boolean(channel)}
          {...form.field("via")}
        />
        <SelectField
          label={t("Language of the messages")}
          choices={[
            ["en", "English"],
            ["zh", "中文"],
          ]}
          {...form.field("language")}
        />
      </FieldRow>
      <Fields form={form} channel={channel} />
      <CheckField label={t("Send every kind of alarm")} {...form.field("every")} />
      {!form.values.every && <KindsField form={form} />}
      <NumberField
        label={t("Seconds between messages")}
        hint={t("Alarms in between are gathered into one message. Fire and duress do not wait.")}
        {...form.field("pause_seconds")}
      />
      <CheckField
        label={t("Turned on")}
        hint={t("Alarms that are raised while it is off are not sent.")}
        {...form.field("enabled")}
      />
    </FormDialog>
  );
}
