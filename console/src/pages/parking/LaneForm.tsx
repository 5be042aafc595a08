import type { JSX } from "preact";

import { api, path, type List } from "../../api/client";
import { useResource } from "../../api/resource";
import type { Lane } from "../../api/schemas";
import { t } from "../../i18n";
import { useEditForm } from "../../ui/editForm";
import {
  CheckField,
  CheckList,
  FieldRow,
  named,
  NumberField,
  SelectField,
  TextField,
} from "../../ui/fields";
import { FormDialog, type FormState } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import type { Device } from "../devices/device";

function settingsOf(lane: Lane | undefined, lot: string) {
  return {
    name: lane?.name ?? "",
    lot,
    direction: lane?.direction ?? "entry",
    device: lane?.device ?? null,
    cameras: lane?.cameras ?? [],
    address: null as number | null,
    passes_only: lane?.passes_only ?? false,
    dispenser: lane?.dispenser ?? true,
    barrier_loop: lane?.barrier_loop ?? true,
    close_ms: lane?.close_ms ?? null,
    back_out_ms: lane?.back_out_ms ?? null,
    dispense_ms: lane?.dispense_ms ?? null,
  };
}

type LaneFormState = FormState<ReturnType<typeof settingsOf>>;

function Timings({ form }: { form: LaneFormState }): JSX.Element {
  return (
    <>
      <NumberField
        label={t("Wait before closing (ms)")}
        hint={t("How long the loop under the barrier must be clear.")}
        placeholder="1000"
        {...form.field("close_ms")}
      />
      <NumberField
        label={t("Wait for a car to pass (ms)")}
        hint={t("A car that is on neither loop for this long has backed away.")}
        placeholder="5000"
        {...form.field("back_out_ms")}
      />
      <NumberField
        label={t("Wait for a card to come out (ms)")}
        placeholder="20000"
        {...form.field("dispense_ms")}
      />
    </>
  );
}

/** The cameras that no other lane has, but for the one that is this lane's device. */
function Cameras(props: { form: LaneFormState; lane?: Lane; all: string[] }): JSX.Element | null {
  const { form, lane, all } = props;
  const taken = useResource<List<Lane>>("/lanes")
    .data?.items.filter(({ name }) => name !== lane?.name)
    .flatMap(({ device, cameras }) => [device, ...cameras]);
  const free = all.filter((name) => name !== form.values.device && !taken?.includes(name));
  return free.length === 0 ? null : (
    <CheckList
      label={t("Cameras that read its plates")}
      hint={t("One, or a pair for a wide lane. The lane's device works the barrier.")}
      choices={named(free)}
      {...form.field("cameras")}
    />
  );
}

/** A lane's place is fixed once it has been added. */
export function LaneForm({ lane, lots }: { lane?: Lane; lots: string[] }): JSX.Element {
  const controllers = useResource<List<Device>>("/devices").data?.items.filter(
    ({ kind }) => kind === "lanehub" || kind === "tcc202" || kind === "camera",
  );
  const cameras =
    controllers?.filter(({ kind }) => kind === "camera").map(({ name }) => name) ?? [];
  const isHub = (device: string | null) =>
    controllers?.find(({ name }) => name === device)?.kind === "lanehub";
  // A TCC202 that decides by itself also works its dispenser by itself.
  const takesDispenser = (device: string | null) =>
    isHub(device) || controllers?.find(({ name }) => name === device)?.mode === "reader";
  const valuesOf = (shown: Lane | undefined) => settingsOf(shown, lots[0] ?? "");
  const form = useEditForm(lane, valuesOf, (values, edit) => {
    const { lot, direction, device, address, dispenser, barrier_loop, ...common } = values;
    const settings = {
      ...common,
      passes_only: direction === "entry" && common.passes_only,
      ...(takesDispenser(device) && { dispenser }),
      ...(isHub(device) && { barrier_loop }),
    };
    if (lane) return edit.patch(path`/lanes/${lane.name}`, settings);
    const place = { lot, direction, device, address: isHub(device) ? address : null };
    return api.post("/lanes", { ...settings, ...place });
  });
  const hub = isHub(form.values.device);
  return (
    <FormDialog title={lane?.name ?? t("Add a lane")} form={form}>
      {controllers?.length === 0 && (
        <Notice tone="warn">
          {t("First add a camera, a lane hub or a TCC202, under Devices.")}
        </Notice>
      )}
      <TextField label={t("Name")} {...form.field("name")} />
      {!lane && (
        <FieldRow>
          <SelectField label={t("Lot")} choices={named(lots)} {...form.field("lot")} />
          <SelectField
            label={t("Direction")}
            choices={[
              ["entry", t("Entrance")],
              ["exit", t("Exit")],
            ]}
            {...form.field("direction")}
          />
          <SelectField
            label={t("Device")}
            choices={[[null, ""], ...named(controllers?.map(({ name }) => name) ?? [])]}
            {...form.field("device")}
          />
          {hub && <NumberField label={t("Address on the hub")} {...form.field("address")} />}
        </FieldRow>
      )}
      {form.values.direction === "entry" && (
        <CheckField
          label={t("Passes only")}
          hint={t("Visitors are refused here.")}
          {...form.field("passes_only")}
        />
      )}
      {takesDispenser(form.values.device) && (
        <CheckField label={t("It gives out or collects cards")} {...form.field("dispenser")} />
      )}
      {hub && (
        <CheckField
          label={t("It has a loop under the barrier")}
          hint={t("Without one, the barrier is never ordered closed, and must close by itself.")}
          {...form.field("barrier_loop")}
        />
      )}
      <Cameras form={form} lane={lane} all={cameras} />
      {cameras.includes(form.values.device ?? "") ? (
        <Notice tone="info">
          {t("The camera opens the barrier, which must close by itself.")}
        </Notice>
      ) : (
        <Timings form={form} />
      )}
    </FormDialog>
  );
}
