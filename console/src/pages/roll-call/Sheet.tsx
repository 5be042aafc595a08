// The roll-call on paper: everybody, whatever the screen shows.
import { render, type JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import type { RollCall, RollCallPerson } from "../../api/schemas";
import { status } from "../../app/session";
import { dateTimeOf } from "../../format/time";
import { t } from "../../i18n";
import { byDepartment, countMissing, nameOfPerson, titleOf, type Department } from "./people";
import { boardsHeading, boardWarnings, leftOutNote } from "./warnings";

function tally(people: RollCallPerson[]): string {
  return t("{missing} of {total} unaccounted for", {
    missing: countMissing(people),
    total: people.length,
  });
}

/** The heading is in the table's head, so that it is repeated on each sheet of paper. */
function DepartmentTable({ department }: { department: Department }): JSX.Element {
  return (
    <table>
      <colgroup>
        {["32%", "14%", "19%", "22%", "13%"].map((width) => (
          <col style={{ width }} />
        ))}
      </colgroup>
      <thead>
        <tr>
          <th colSpan={3}>{titleOf(department)}</th>
          <th colSpan={2}>{tally(department.people)}</th>
        </tr>
      </thead>
      <tbody>
        {department.people.map((person) => (
          <tr key={person.person_id}>
            <td>
              <span class="box">{person.safe ? "✓" : ""}</span> {nameOfPerson(person)}
            </td>
            <td>{person.key}</td>
            <td>{person.phone}</td>
            <td>{person.door}</td>
            <td>{dateTimeOf(person.since).slice("YYYY-".length, -":SS".length)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Sheet({ call, people }: { call: RollCall; people: RollCallPerson[] }): JSX.Element {
  const warnings = boardWarnings(call);
  return (
    <>
      <h1>
        {t("Roll-call")} · {status.peek()?.name} · {dateTimeOf(call.started_at)}
      </h1>
      <p>{tally(people)}</p>
      {warnings.length > 0 && (
        <div class="warnings">
          <strong>{boardsHeading()}</strong>
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </div>
      )}
      <p>{leftOutNote(call)}</p>
      {byDepartment(people).map((department) => (
        <DepartmentTable department={department} />
      ))}
    </>
  );
}

/** Thousands of rows would slow a phone down, so they exist only once printing has begun. */
export function useSheet(call: RollCall, people: RollCallPerson[]): () => void {
  const paper = useRef(document.createElement("div")).current;
  const latest = useRef({ call, people });
  latest.current = { call, people };
  const draw = useRef(() => render(<Sheet {...latest.current} />, paper)).current;
  useEffect(() => {
    paper.className = "roll-sheet";
    document.body.append(paper);
    const listening = new AbortController();
    addEventListener("beforeprint", draw, { signal: listening.signal });
    matchMedia("print").addEventListener("change", draw, { signal: listening.signal });
    return () => {
      listening.abort();
      render(null, paper);
      paper.remove();
    };
  }, [draw, paper]);
  // Not every phone's browser says that it is about to print.
  return () => {
    draw();
    print();
  };
}
