// Draws the output of "tmux capture-pane -e -p" as SVG: node scripts/screen-to-svg.mjs COLUMNS <capture >picture.svg
import { readFileSync } from "node:fs";
import stringWidth from "string-width";

const CELL = { width: 8.4, height: 18 };
const MARGIN = 14;
const BACKGROUND = "#1b1e24";
const FOREGROUND = "#d8dce3";
const COLOURS = { 31: "#f0777f", 32: "#9ad07b", 33: "#e8c37a", 36: "#62c3d4" };
const SWITCHES = {
  1: { bold: true },
  2: { dim: true },
  4: { underline: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  24: { underline: false },
  27: { inverse: false },
  39: { colour: undefined },
};

const escaped = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const x = (column) => +(MARGIN + column * CELL.width).toFixed(1);

function restyled(style, code) {
  return code === 0 ? {} : { ...style, ...SWITCHES[code], ...(COLOURS[code] && { colour: COLOURS[code] }) };
}

/** Each word is placed by itself, so that the columns line up in any font. */
function draw(text, column, row, { colour = FOREGROUND, bold, dim, underline, inverse }) {
  const top = MARGIN + row * CELL.height;
  const paint = `fill="${colour}"${dim ? ' opacity="0.6"' : ""}`;
  const bar = (from, cells, y, height) =>
    `<rect x="${x(from)}" y="${y}" width="${(cells * CELL.width).toFixed(1)}" height="${height}" ${paint}/>`;
  const words = Array.from(text.matchAll(/─+|[!-~]+|[^\s─]\p{M}*/gu), ({ 0: word, index }) => {
    const from = column + stringWidth(text.slice(0, index));
    if (word.startsWith("─")) return bar(from, word.length, top + CELL.height / 2, 1);
    const look = `${inverse ? `fill="${BACKGROUND}"` : paint}${bold ? ' font-weight="bold"' : ""}`;
    return `<text x="${x(from)}" y="${top + 13}" ${look}>${escaped(word)}</text>`;
  });
  const behind = inverse ? bar(column, stringWidth(text), top, CELL.height) : "";
  return behind + words.join("") + (underline ? bar(column, stringWidth(text), top + 15, 1) : "");
}

let style = {};
const lines = readFileSync(0, "utf8").replace(/\n$/, "").split("\n");
const shapes = lines.map((line, row) => {
  let column = 0;
  // eslint-disable-next-line no-control-regex
  const parts = line.split(/\x1b\[([\d;]*)m/).map((part, i) => {
    if (i % 2 === 1) {
      style = part.split(";").map(Number).reduce(restyled, style);
      return "";
    }
    const drawn = part === "" ? "" : draw(part, column, row, style);
    column += stringWidth(part);
    return drawn;
  });
  return parts.join("");
});

const size = `width="${x(Number(process.argv[2])) + MARGIN}" height="${lines.length * CELL.height + 2 * MARGIN}"`;
console.log(`<svg xmlns="http://www.w3.org/2000/svg" ${size} font-size="14" font-family="DejaVu Sans Mono, Menlo, monospace">
<rect ${size} rx="8" fill="${BACKGROUND}"/>
${shapes.filter(Boolean).join("\n")}
</svg>`);
