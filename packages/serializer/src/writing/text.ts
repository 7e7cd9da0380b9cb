import type { Json, TreeFile } from '../format.js';

/** One to a line, so that files compare well. */
function lines(items: readonly Json[]): string {
  return `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`;
}

/** As `lines`, in one call, which takes half the time. No string and no user's key can look like the start of a record. */
function recordLines(records: readonly Json[]): string {
  if (records.length === 1) return `[\n${JSON.stringify(records[0])}\n]`;
  return `[\n${JSON.stringify(records).slice(1, -1).replaceAll('},{"type":', '},\n{"type":')}\n]`;
}

export function layOut({ format, nodes, objects, list }: TreeFile): string {
  const head = `"format":${format}${list ? `,"list":${JSON.stringify(list)}` : ''}`;
  return `{${head},"nodes":${recordLines(nodes)}${objects.length > 0 ? `,"objects":${lines(objects)}` : ''}}\n`;
}
