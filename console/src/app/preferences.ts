// What this browser remembers. Until somebody chooses, each follows the browser's own setting.
import { effect, signal, type Signal } from "@preact/signals";

function remembered<T extends string>(key: string, choices: readonly T[], usual: T): Signal<T> {
  const value = signal(choices.find((choice) => choice === localStorage.getItem(key)) ?? usual);
  let shown = value.peek();
  effect(() => {
    if (value.value !== shown) localStorage.setItem(key, (shown = value.value));
  });
  return value;
}

const prefersChinese = navigator.languages.find((tag) => /^(zh|en)/.test(tag))?.startsWith("zh");
const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;

export const language = remembered("language", ["en", "zh-CN"], prefersChinese ? "zh-CN" : "en");
export const theme = remembered("theme", ["light", "dark"], prefersDark ? "dark" : "light");

effect(() => {
  document.documentElement.lang = language.value;
  document.documentElement.dataset.theme = theme.value;
});
