const WIDTH = 720;
const LEFT = 130;
const RIGHT = 60;
const TOP = 96;
const BAR = 13;
const GAP = 11;
const INK = "#1f2328";
const MUTED = "#59636e";
const COLORS = ["#0b62c4", "#e08a1e"];

const escapeXml = (content) => content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function text(x, y, content, { size = 13, anchor = "start", fill = INK } = {}) {
  return `<text x="${x}" y="${y}" font-size="${size}" text-anchor="${anchor}" fill="${fill}">${escapeXml(content)}</text>`;
}

function bar(x, y, width, fill) {
  return `<rect x="${x}" y="${y}" width="${width}" height="${BAR - 1}" fill="${fill}"/>`;
}

/** Bars of each case's ratio to its fastest peer. The chart has its own background, so a page's theme cannot hide it. */
export function drawChart({ summary, cases }, caption) {
  const operations = Object.keys(summary);
  const ratios = cases.flatMap((result) => operations.map((operation) => result.operations[operation].ratio));
  const scale = (WIDTH - LEFT - RIGHT) / Math.max(2, ...ratios);
  const lengthOf = (ratio) => Math.round(ratio * scale);
  const rowHeight = operations.length * BAR + GAP;
  const bottom = TOP + cases.length * rowHeight;
  const height = bottom + 36;
  const title = "Speed relative to the fastest peer on each case (longer is faster)";
  const parity = LEFT + lengthOf(1);

  const legend = operations.flatMap((operation, index) => [
    bar(20 + index * 250, 46, BAR, COLORS[index]),
    text(40 + index * 250, 57, `${operation}, geometric mean ${summary[operation].geometricMean.toFixed(2)}×`),
  ]);
  const rows = cases.flatMap((result, row) => {
    const top = TOP + row * rowHeight;
    const bars = operations.flatMap((operation, index) => {
      const { ratio } = result.operations[operation];
      const y = top + index * BAR;
      // A label stays clear of the dashed line.
      const labelX = Math.max(LEFT + lengthOf(ratio), parity) + 5;
      return [bar(LEFT, y, lengthOf(ratio), COLORS[index]), text(labelX, y + 10, `${ratio.toFixed(2)}×`, { size: 11 })];
    });
    return [text(LEFT - 10, top + (rowHeight - GAP) / 2 + 4, result.name, { anchor: "end" }), ...bars];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="Helvetica, Arial, sans-serif">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${height}" rx="8" fill="#ffffff"/>`,
    text(20, 30, title, { size: 16 }),
    ...legend,
    ...rows,
    `<path d="M${parity} ${TOP - 8}V${bottom}" stroke="${INK}" stroke-dasharray="4 3"/>`,
    text(parity, TOP - 13, "fastest peer = 1×", { size: 11, anchor: "middle", fill: MUTED }),
    text(20, bottom + 22, caption, { size: 11, fill: MUTED }),
    "</svg>\n",
  ].join("\n");
}
