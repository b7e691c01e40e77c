// Draws the throughput chart: a group of bars for each workload.

export interface Group {
  title: string;
  bars: { name: string; gigabytesPerSecond: number }[];
}

const WIDTH = 760;
const LABELS = 250;
const BAR_AREA = 450;
const ROW = 15;
const GAP = 12;
const TOP = 52;
const COLOURS: Record<string, string> = { native: "#0b5cad", pkg: "#6aaef0", wc: "#d9730d" };

function text(x: number, y: number, content: string, attributes = ""): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x.toFixed(0)}" y="${y}" ${attributes}>${escaped}</text>`;
}

export function drawChart(groups: Group[], subtitle: string): string {
  const fastest = Math.max(
    ...groups.flatMap(({ bars }) => bars.map((bar) => bar.gigabytesPerSecond)),
  );
  const shapes = [
    text(
      12,
      22,
      "Throughput in GB/s, process start to exit (longer is better)",
      'font-size="15" font-weight="bold"',
    ),
    text(12, 39, subtitle, 'fill="#555"'),
  ];
  let y = TOP;
  for (const { title, bars } of groups) {
    shapes.push(text(12, y + 11, title, 'font-weight="bold"'));
    for (const { name, gigabytesPerSecond } of bars) {
      const length = Math.max(1, (gigabytesPerSecond / fastest) * BAR_AREA);
      shapes.push(
        text(LABELS - 6, y + 11, name, 'text-anchor="end"'),
        `<rect x="${LABELS}" y="${y + 1}" width="${length.toFixed(1)}" height="${ROW - 3}" fill="${COLOURS[name] ?? "#a6a6a6"}"/>`,
        text(
          LABELS + length + 5,
          y + 11,
          gigabytesPerSecond.toFixed(gigabytesPerSecond < 1 ? 2 : 1),
        ),
      );
      y += ROW;
    }
    y += GAP;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" font-family="sans-serif" font-size="11" fill="#1a1a1a">`,
    `<rect width="${WIDTH}" height="${y}" fill="#fff"/>`,
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
