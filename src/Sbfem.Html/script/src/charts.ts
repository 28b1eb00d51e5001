import type { ChartDataset, Plugin } from "chart.js";
import { css, curveColour } from "./colours";
import type { ChartData } from "./data";
import { brief } from "./digits";
import { element, row } from "./dom";
import {
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineElement,
  LogarithmicScale,
  PointElement,
  ScatterController,
  Tooltip,
} from "./libraries";

Chart.register(ScatterController, LineElement, PointElement, LinearScale, LogarithmicScale, Filler, Legend, Tooltip);
Chart.defaults.font.family = "system-ui, sans-serif";
Chart.defaults.color = "#39414d";

/** A curve, and after it the two rims of its band of uncertainty. Those have no label. */
function datasetsOf({ name, x, y, doubts }: ChartData["curves"][number], index: number): ChartDataset<"scatter">[] {
  const colour = curveColour(index);
  const points = (sense: number) => x.map((at, i) => ({ x: at, y: (y[i] ?? Number.NaN) + sense * (doubts?.[i] ?? 0) }));
  const line = { showLine: true, borderColor: css(colour), backgroundColor: css(colour), borderWidth: 2 };
  const rim = { showLine: true, borderWidth: 0, pointRadius: 0, pointHitRadius: 0, backgroundColor: css(colour, 0.18) };
  const main = { ...line, label: name, data: points(0), pointRadius: x.length > 40 ? 0 : 2.5 };
  return doubts ? [main, { ...rim, data: points(1) }, { ...rim, data: points(-1), fill: "-1" }] : [main];
}

function axisOf(title: string, isLogarithmic: boolean) {
  const callback = (value: number | string, _: number, all: { value: number }[]) => {
    const text = brief(Number(value), 7);
    const isWide = isLogarithmic && all[all.length - 1].value > 8 * all[0].value;
    return !isWide || /^[0.]*[125]0*(e.*)?$/.test(text) ? text : null;
  };
  const ticks = { callback, autoSkip: true, autoSkipPadding: 18, maxRotation: 0, major: { enabled: false } };
  return { type: isLogarithmic ? "logarithmic" : "linear", title: { display: true, text: title }, ticks } as const;
}

/** The charts of the whole run, and before them those of the frame that is shown. */
export class Charts {
  private abscissa?: number;
  private readonly ofRun: Chart[];
  private ofFrame: Chart[] = [];
  private shown?: ChartData[];

  constructor(
    private readonly section: Element,
    charts: ChartData[],
  ) {
    this.ofRun = charts.map((data) => this.add(data, data.title, null));
  }

  show(charts: ChartData[], label: string, abscissa?: number): void {
    if (charts === this.shown) return;

    this.shown = charts;
    this.abscissa = abscissa;
    for (const chart of this.ofFrame) {
      chart.canvas.closest("figure")?.remove();
      chart.destroy();
    }
    const next = this.section.firstChild;
    this.ofFrame = charts.map((data) => this.add(data, label ? `${data.title}: ${label}` : data.title, next));
    for (const chart of this.ofRun) chart.draw();
  }

  private add(data: ChartData, title: string, before: Node | null): Chart {
    const canvas = element("canvas", { role: "img", ariaLabel: `${data.y} against ${data.x}` });
    this.section.insertBefore(element("figure", {}, element("figcaption", {}, title), row("plot", canvas)), before);
    return new Chart(canvas, {
      type: "scatter",
      data: { datasets: data.curves.flatMap(datasetsOf) },
      plugins: data.followsFrames ? [this.cursor()] : [],
      options: {
        animation: false,
        maintainAspectRatio: false,
        devicePixelRatio: 2,
        interaction: { mode: "nearest", intersect: false },
        scales: {
          x: axisOf(data.x, data.isLogarithmic),
          y: axisOf(data.y, data.isLogarithmic),
        },
        plugins: {
          legend: { position: "bottom", labels: { boxHeight: 1, boxWidth: 18, filter: (item) => Boolean(item.text) } },
          tooltip: {
            filter: (item) => Boolean(item.dataset.label),
            callbacks: {
              label: ({ dataset, parsed }) => `${dataset.label}: ${brief(parsed.y ?? 0)} at ${brief(parsed.x ?? 0)}`,
            },
          },
        },
      },
    });
  }

  /** A line at the time or the step that the model shows. */
  private cursor(): Plugin<"scatter"> {
    return {
      id: "cursor",
      afterDatasetsDraw: ({ ctx, scales, chartArea }) => {
        if (this.abscissa === undefined) return;
        ctx.fillStyle = "#8a93a1";
        ctx.fillRect(scales.x.getPixelForValue(this.abscissa) - 0.75, chartArea.top, 1.5, chartArea.height);
      },
    };
  }
}
