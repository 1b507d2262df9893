import { figure } from "../timing.js";

const WIDTH = 860;
const LEFT = 300;
const RIGHT = 790;
const TOP = 64;
const ROW = 46;

const STYLE = `text { font: 13px system-ui, sans-serif; fill: #1f2328 } .quiet { font-size: 11px; fill: #59636e }
.grid { stroke: #e4e8ec } .level { stroke: #59636e } .win { fill: #0969da; opacity: 0.45 } .loss { fill: #cf222e }`;

/** A row for each comparison on a logarithmic scale: a dot for each workload, and a bar at their geometric mean. */
export function drawChart(comparisons) {
  const all = comparisons.flatMap(({ ratios }) => ratios.map(({ ratio }) => Math.log2(ratio)));
  const [least, most] = [Math.floor(Math.min(-1, ...all)), Math.ceil(Math.max(1, ...all))];
  const x = (ratio) => Math.round(LEFT + ((Math.log2(ratio) - least) / (most - least)) * (RIGHT - LEFT));
  const bottom = TOP + comparisons.length * ROW;

  const grid = Array.from({ length: most - least + 1 }, (_, i) => 2 ** (least + i)).flatMap((ratio) => [
    `<path class="${ratio === 1 ? "level" : "grid"}" d="M${x(ratio)} ${TOP}V${bottom}"/>`,
    `<text class="quiet" x="${x(ratio)}" y="${bottom + 16}" text-anchor="middle">${ratio}×</text>`,
  ]);
  const rows = comparisons.flatMap(({ title, against, ratios, mean }, i) => {
    const y = TOP + (i + 0.5) * ROW;
    const dot = ({ workload, ratio }) =>
      `<circle class="${ratio < 1 ? "loss" : "win"}" cx="${x(ratio)}" cy="${y}" r="5"><title>${workload}: ${figure(ratio)}×</title></circle>`;
    return [
      `<text x="16" y="${y - 2}">${title}</text>`,
      `<text class="quiet" x="16" y="${y + 13}">against ${against}</text>`,
      ...ratios.map(dot),
      `<path stroke="#1f2328" stroke-width="3" d="M${x(mean)} ${y - 12}v24"/>`,
      `<text x="${WIDTH - 16}" y="${y + 4}" text-anchor="end" font-weight="600">${figure(mean)}×</text>`,
    ];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 32}" role="img">
<title>The peer's time divided by oversql's</title>
<style>${STYLE}</style>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-weight="600">The peer's time divided by oversql's</text>
<text class="quiet" x="16" y="44">A dot is a workload, and a bar is their geometric mean. To the right of 1×, oversql is faster.</text>
${[...grid, ...rows].join("\n")}
</svg>
`;
}
