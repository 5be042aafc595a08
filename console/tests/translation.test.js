// The type checker finds a text with no translation too, but `make test` must not depend on it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";

import ts from "typescript";

const root = fileURLToPath(new URL("../src/", import.meta.url));
const files = readdirSync(root, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
const isCatalogue = (name) => name.startsWith("i18n/zh/");

function nodes(names, wanted) {
  const found = [];
  const visit = (node) => void (wanted(node) && found.push(node), ts.forEachChild(node, visit));
  for (const name of names)
    visit(ts.createSourceFile(name, readFileSync(root + name, "utf8"), ts.ScriptTarget.Latest));
  return found;
}

const entries = nodes(files.filter(isCatalogue), ts.isPropertyAssignment).map((node) => [
  node.name.text,
  node.initializer.text,
]);
const english = entries.map(([text]) => text);
const source = files.filter((name) => !isCatalogue(name));

describe("the Chinese catalogue", () => {
  it("holds every text that is shown", () => {
    const calls = nodes(
      source,
      (node) => ts.isCallExpression(node) && node.expression.text === "t",
    );
    const texts = calls.map((call) => call.arguments[0]).filter(ts.isStringLiteral);
    assert.ok(texts.length > 100);
    assert.deepEqual(
      texts.map(({ text }) => text).filter((text) => !english.includes(text)),
      [],
    );
  });

  it("holds each once, and none that is not used", () => {
    const literals = new Set(nodes(source, ts.isStringLiteral).map(({ text }) => text));
    assert.deepEqual(
      english.filter((text, i) => english.indexOf(text) !== i),
      [],
    );
    assert.deepEqual(
      english.filter((text) => !literals.has(text)),
      [],
    );
  });

  it("holds the presets' descriptions, and names for their periods", () => {
    const folder = new URL("../../src/rules/parking/presets/", import.meta.url);
    const periods = nodes(["pages/parking/tariff/presets.ts"], ts.isPropertyAssignment);
    const named = periods.map(({ name }) => name.text);
    for (const file of readdirSync(folder)) {
      const { description, rules } = JSON.parse(readFileSync(new URL(file, folder), "utf8"));
      assert.ok(english.includes(description), description);
      for (const { name } of rules.periods ?? []) assert.ok(named.includes(name), name);
    }
  });

  it("is in Chinese, with the same placeholders", () => {
    const placeholders = (text) => (text.match(/\{\w+\}/g) ?? []).sort();
    for (const [text, chinese] of entries) {
      assert.match(chinese, /\p{Script=Han}/u, text);
      assert.deepEqual(placeholders(chinese), placeholders(text), text);
    }
  });
});
