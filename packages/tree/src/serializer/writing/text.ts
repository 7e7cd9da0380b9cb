import type { Graph, Json } from '../format.js';

/** One to a line, so that files compare well. */
function lines(items: readonly Json[]): string {
  return `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`;
}

/** As `lines`, in one call, which takes half the time. No string and no user's key can look like the start of a record. */
function recordLines(records: readonly Json[]): string {
  if (records.length === 1) return `[\n${JSON.stringify(records[0])}\n]`;
  return `[\n${JSON.stringify(records).slice(1, -1).replaceAll('},{"type":', '},\n{"type":')}\n]`;
}

/** The text of a graph. `list` has the indexes of the tops, if a list was given. */
export function layOut({ nodes, objects }: Graph, format: number, list?: readonly number[]): string {
  const head = list ? `"format":2,"list":${JSON.stringify(list)}` : `"format":${format}`;
  return `{${head},"nodes":${recordLines(nodes)}${objects.length > 0 ? `,"objects":${lines(objects)}` : ''}}\n`;
}
