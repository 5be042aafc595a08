import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";

import { theme } from "../app/preferences";

const HEIGHT = 200;
const WHOLE_STEPS = [0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((n) => [1, 2, 5].map((k) => k * 10 ** n));

export interface Series {
  name: string;
  values: (number | null)[];
  colour?: "accent" | "bad" | "info" | "warn";
}

interface ChartProps {
  /** What a screen reader says in its place. */
  title: string;
  /** One for each value. They are text, so that the browser's time zone plays no part. */
  labels: string[];
  series: Series[];
  shape: "bars" | "line" | "steps";
  format?: (value: number) => string;
}

function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** Two series of bars stand side by side. */
function barOptions(index: number, count: number): uPlot.Series.BarsPathBuilderOpts {
  if (count !== 2) return { size: [0.7, 40], radius: 0.15 };
  return { size: [0.4, 20], radius: 0.15, align: index === 0 ? -1 : 1 };
}

function seriesOptions(series: Series, chart: ChartProps): uPlot.Series {
  const { shape, format = String } = chart;
  const stroke = colour(series.colour === "warn" ? "amber" : (series.colour ?? "accent"));
  const paths = {
    bars: uPlot.paths.bars?.(barOptions(chart.series.indexOf(series), chart.series.length)),
    steps: uPlot.paths.stepped?.({ align: 1 }),
    line: uPlot.paths.linear?.(),
  };
  return {
    label: series.name,
    stroke,
    fill: shape === "bars" ? stroke : `${stroke}22`,
    width: shape === "bars" ? 0 : 2,
    paths: paths[shape],
    points: { show: false },
    value: (_, value: number | null) => (value === null ? "" : format(value)),
  };
}

function options(chart: ChartProps, width: number): uPlot.Options {
  const { labels, shape, format = String } = chart;
  const margin = shape === "bars" ? 0.5 : 0;
  const axis = { stroke: colour("muted"), ticks: { show: false }, incrs: WHOLE_STEPS };
  const longest = (texts: string[] | null) => Math.max(1, ...(texts ?? []).map((x) => x.length));
  return {
    width,
    height: HEIGHT,
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    scales: {
      x: { time: false, range: [-margin, labels.length - 1 + margin] },
      y: { range: (_, least, most) => [Math.min(0, least), Math.max(1, most * 1.1)] },
    },
    axes: [
      {
        ...axis,
        size: 30,
        space: 24 + 7 * longest(labels),
        grid: { show: false },
        values: (_, ticks) => ticks.map((tick) => labels[tick] ?? ""),
      },
      {
        ...axis,
        size: (_, texts) => 18 + 7 * longest(texts),
        grid: { stroke: colour("line"), width: 1 },
        values: (_, ticks) => ticks.map(format),
      },
    ],
    series: [
      { label: chart.title, value: (_, index: number | null) => labels[index ?? -1] ?? "" },
      ...chart.series.map((series) => seriesOptions(series, chart)),
    ],
  };
}

function draw(chart: ChartProps, box: HTMLElement): () => void {
  const data = [chart.labels.map((_, index) => index), ...chart.series.map((s) => s.values)];
  const plot = new uPlot(options(chart, box.clientWidth), data as uPlot.AlignedData, box);
  const sizes = new ResizeObserver(() => plot.setSize({ width: box.clientWidth, height: HEIGHT }));
  sizes.observe(box);
  return () => {
    sizes.disconnect();
    plot.destroy();
  };
}

export function Chart(chart: ChartProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const latest = useRef(chart);
  latest.current = chart;
  const picture = JSON.stringify([chart, theme.value]);
  useEffect(() => (box.current ? draw(latest.current, box.current) : undefined), [picture]);
  return <div ref={box} class="chart" role="img" aria-label={chart.title} />;
}
