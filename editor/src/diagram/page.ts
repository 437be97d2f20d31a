// The imports between folders as a page with one SVG. It has no script, and folder names are only ever text in it.
import { type EdgeLabel, type GraphLabel, Graph as Layout, layout, type NodeLabel } from '@dagrejs/dagre';
import { plural } from '../../../src/support/text';
import type { Graph } from '../mault/replies';
import { inHtml } from '../text';

const [CHAR_WIDTH, BOX_HEIGHT, PADDING] = [7.3, 28, 24];

/** A picture that is wider may be shrunk to fit. */
const WIDE = 500;

const STYLE = `
  body { padding: 12px 20px; }
  h1 { font-size: 1.3em; font-weight: 600; margin: 0.3em 0; }
  p { color: var(--vscode-descriptionForeground); margin: 0.3em 0; }
  .vscode-dark input { color-scheme: dark; }
  svg { display: block; margin-top: 12px; max-width: 100%; height: auto; --line: var(--vscode-descriptionForeground); }
  input:checked ~ svg { max-width: none; }
  .cycle { --line: var(--vscode-editorError-foreground); }
  rect { fill: var(--vscode-editorWidget-background); stroke: var(--line); }
  text { fill: var(--vscode-foreground); font: 12px monospace; text-anchor: middle; dominant-baseline: central; }
  .edge path { fill: none; stroke: var(--line); opacity: 0.7; }
  .edge:hover path { opacity: 1; stroke-width: 3; }
  .edge text { fill: var(--line); font-size: 10px; paint-order: stroke; stroke: var(--vscode-editor-background); stroke-width: 4; }
  marker path { fill: var(--line); }`;

export function diagramPage(title: string, graph: Graph, notes: readonly string[]): string {
  const { folders, cycles } = graph;
  const legend = `An arrow leads to what a folder imports, and counts the imports. ${cycles.length > 0 ? `In red: ${plural(cycles.length, 'cycle')}.` : 'There is no cycle.'}`;
  const lines = [folders.length > 0 ? legend : 'There is no code here whose imports can be followed.', ...notes];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>${STYLE}</style>
</head>
<body>
<h1>${inHtml(title)}</h1>
${lines.map((line) => `<p>${inHtml(line)}</p>`).join('\n')}
${folders.length > 0 ? pictureOf(graph) : ''}
</body>
</html>`;
}

function pictureOf({ folders, edges, cycles }: Graph): string {
  const placed = new Layout<GraphLabel, NodeLabel, EdgeLabel>();
  placed.setGraph({ rankdir: 'TB', nodesep: 24, edgesep: 8, ranksep: 44, marginx: 4, marginy: 4 });
  // By number, since a folder may be named like a property of every object.
  const idOf = (folder: string) => `n${folders.indexOf(folder)}`;
  for (const folder of folders)
    placed.setNode(idOf(folder), { width: nameOf(folder).length * CHAR_WIDTH + PADDING, height: BOX_HEIGHT });
  for (const { from, to } of edges) placed.setEdge(idOf(from), idOf(to), { width: 12, height: 10, labelpos: 'c' });
  layout(placed);
  const boxes = folders.map((folder) => {
    const { x = 0, y = 0, width, height } = placed.node(idOf(folder));
    const box = `<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="5"/>`;
    return `<g class="${cycles.flat().includes(folder) ? 'cycle' : ''}">${box}<text x="${x}" y="${y}">${inHtml(nameOf(folder))}</text></g>`;
  });
  const arrows = edges.map(({ from, to, imports, inCycle }) => {
    const { points = [], x, y } = placed.edge(idOf(from), idOf(to));
    const kind = inCycle ? 'cycle' : 'plain';
    const tip = `<title>${inHtml(`${nameOf(from)} → ${nameOf(to)}: ${plural(imports, 'import')}`)}</title>`;
    return `<g class="edge ${kind}">${tip}<path d="${curveBy(points)}" marker-end="url(#${kind})"/><text x="${x}" y="${y}">${imports}</text></g>`;
  });
  const heads = ['plain', 'cycle'].map(
    (kind) =>
      `<marker id="${kind}" class="${kind}" markerUnits="userSpaceOnUse" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>`,
  );
  const { width = 0, height } = placed.graph();
  const zoom = width > WIDE ? '<input type="checkbox" id="full"><label for="full">Full size</label>' : '';
  return `${zoom}<svg role="img" aria-label="Imports between folders" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${[...heads, ...arrows, ...boxes].join('\n')}</svg>`;
}

function nameOf(folder: string): string {
  return folder === '.' || folder === '' ? '(root)' : folder;
}

/** From the first point to the last, with each corner between them rounded off. */
function curveBy(points: readonly { x: number; y: number }[]): string {
  const steps = points.map(({ x, y }, at) => {
    const next = points[at + 1];
    if (at === 0) return `M${x} ${y}`;
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  });
  return steps.join('');
}
