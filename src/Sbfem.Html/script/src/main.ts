import { Charts } from "./charts";
import type { PageData } from "./data";
import { element } from "./dom";
import { Frame } from "./frame";
import { unpackGeometry } from "./layer";
import { ModelView, unpackTables } from "./modelView";
import { ResultView } from "./resultView";
import { Stage } from "./stage";

async function start(section: Element, chartSection: Element): Promise<void> {
  const page: PageData = JSON.parse(document.getElementById("data")?.textContent ?? "");
  if (!element("canvas").getContext("webgl2")) {
    section.replaceChildren(
      element("p", {}, "This browser has no WebGL, which the model needs. Turn it on, or use another."),
    );
    const frame = page.series[0]?.frames[page.series[0].first];
    new Charts(chartSection, page.charts).show(frame?.charts ?? [], frame?.label ?? "");
    return;
  }

  const geometries = await Promise.all(page.geometries.map(unpackGeometry));
  if (page.model) {
    new ModelView(page, new Stage(page), page.model, geometries[0], await unpackTables(page.model), section);
    return;
  }

  const frames = await Promise.all(
    page.series.map(({ frames, isElastic }) =>
      Promise.all(frames.map((frame) => Frame.unpack(page, frame, geometries[frame.geometry], isElastic))),
    ),
  );
  new ResultView(page, new Stage(page), frames, section, chartSection);
}

const viewer = document.querySelector(".viewer");
if (viewer) void start(viewer, document.querySelector(".charts") ?? viewer);
