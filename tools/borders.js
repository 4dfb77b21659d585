// Makes the page's state borders and shores from the npm package us-atlas. Run it with `npm run borders`.
import { readFileSync, writeFileSync } from "node:fs";

const atlas = "node_modules/us-atlas";
/** @type {{ arcs: number[][][], transform: { scale: number[], translate: number[] } }} */
const { arcs, transform } = JSON.parse(readFileSync(`${atlas}/states-10m.json`, "utf8"));

/** @param {number[][]} arc TopoJSON's steps on its own grid. @returns {string} Steps in thousandths of a degree. */
function steps(arc) {
  const [grid, written] = [
    [0, 0],
    [0, 0],
  ];
  return arc
    .flatMap((step) =>
      [1, 0].map((axis) => {
        grid[axis] += step[axis];
        const move = Math.round(1000 * (grid[axis] * transform.scale[axis] + transform.translate[axis])) - written[axis];
        written[axis] += move;
        return move;
      }),
    )
    .join(" ");
}

const header = [
  "Made by tools/borders.js. Each line is a path: steps of latitude and longitude in thousandths of a degree.",
  "The boundaries are the U.S. Census Bureau's, by way of us-atlas:",
  ...readFileSync(`${atlas}/LICENSE`, "utf8").trim().split("\n"),
].map((line) => `# ${line}`.trimEnd());
writeFileSync("src/Findings/Geography/borders.txt", `${[...header, ...arcs.map(steps)].join("\n")}\n`);
