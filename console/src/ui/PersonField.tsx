// Picks one person out of any number, by searching on the server.
import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { path, withQuery, type List } from "../api/client";
import { useResource } from "../api/resource";
import { t } from "../i18n";
import { Button } from "./Button";
import { Field, TextField } from "./fields";
import type { Binding } from "./Form";

const MATCHES = 6;

interface Person {
  id: number;
  name: string;
  department: string | null;
  status: string;
}

type Props = Binding<number | null> & { label: string; hint?: string };

function Chosen({ value, onChange, ...field }: Props & { value: number }): JSX.Element {
  const person = useResource<Person>(path`/people/${value}`);
  return (
    <Field {...field}>
      {(wiring) => (
        <div class="chosen">
          <input {...wiring} readOnly value={person.data?.name ?? ""} />
          <Button icon={X} label={t("Clear")} onClick={() => onChange(null)} />
        </div>
      )}
    </Field>
  );
}

function Search({ onChange, ...field }: Props): JSX.Element {
  const [text, setText] = useState("");
  const search = text.trim();
  const found = useResource<List<Person>>(
    search ? withQuery("/people", { q: search, status: "all", limit: MATCHES }) : null,
  );
  return (
    <div class="field">
      <TextField
        {...field}
        type="search"
        placeholder={t("Name or card")}
        value={text}
        onChange={setText}
      />
      {found.data?.items.length === 0 && <p class="field-hint">{t("Nothing matches.")}</p>}
      {found.data?.items.map(({ id, name, department, status }) => (
        <Button key={id} small onClick={() => onChange(id)}>
          {[name || `#${id}`, department, status === "left" && t("Has left")]
            .filter(Boolean)
            .join(" · ")}
        </Button>
      ))}
    </div>
  );
}

export function PersonField(props: Props): JSX.Element {
  return props.value === null ? <Search {...props} /> : <Chosen {...props} value={props.value} />;
}
