import { type Columns, cellsOf, columnsOf, ignoredNote } from '../columns.ts';
import type { Place } from '../report.ts';
import { isMetaKey, type Reading, type Row } from '../row.ts';

/** How many rows of titles may stand above the header. */
export const HEADER_WITHIN = 50;

export interface GridLine extends Place {
  values: unknown[];
}

interface Header {
  columns: Columns;
  names: unknown[];
  /** The index of the first row of data. */
  start: number;
  /** Whether the rows all end in a separator that the header lacks. In one row alone, that shows cells to have shifted. */
  padded?: boolean;
}

const isBlank = (value: unknown): boolean => String(value ?? '').trim() === '';
const widthOf = (values: unknown[]): number => values.findLastIndex((value) => !isBlank(value)) + 1;

/** phpMyAdmin and `mysql -N` leave the header out. */
function impliedNames(values: unknown[]): string[] | undefined {
  const numbers = values.findIndex((value) => !/^\d+$/.test(String(value)));
  if (values.length !== numbers + 2 || !/^[\w-]+$/.test(String(values[numbers]))) return undefined;
  return [undefined, ['user_id', 'meta_key', 'meta_value'], ['umeta_id', 'user_id', 'meta_key', 'meta_value']][numbers];
}

/** The row that names the most known columns. A title can hold one such word by chance, but hardly more than the header. */
export function findHeader(top: unknown[][], chosen?: Record<string, string>): Header | undefined {
  const [best] = top
    .flatMap((names, n) => {
      const columns = columnsOf(names, chosen);
      return columns ? { columns, names, start: n + 1 } : [];
    })
    .sort((a, b) => b.columns.fields.length - a.columns.fields.length);
  const first = top.find((values) => widthOf(values) > 0) ?? [];
  const names = impliedNames(first);
  return names ? { columns: columnsOf(names) as Columns, names, start: 0 } : best;
}

/** Rules, code fences, and the header again where files were joined. */
const isDecoration = (values: unknown[], names: unknown[]): boolean =>
  values.every((value) => /^[\s+=:-]*$|^```$/.test(String(value ?? ''))) ||
  names.every((name, n) => String(name ?? '') === String(values[n] ?? ''));

function toRow({ values, ...place }: GridLine, { columns, names, padded }: Header, { report }: Reading, ragged: boolean): Row[] {
  if (columns.layout === 'meta' ? !values.some(isMetaKey) : isDecoration(values, names)) return [];
  if (/^((grand|sub) ?)?totals?:?$/i.test(String(values.find((value) => !isBlank(value))).trim())) {
    report.note(`Line ${place.line} is a total, and was not read.`);
    return [];
  }
  const width = widthOf(names);
  if (!ragged && ((padded ? widthOf(values) : values.length) > names.length || values.length < width))
    report.problem(
      place,
      `has ${values.length} cells where the header has ${width}; a cell that holds the separator needs quotes`,
    );
  else if (ragged && width > 1 && widthOf(values) === 1 && /\S\s+\S/.test(String(values[0])))
    report.problem(place, 'looks like a remark, not a row of the table');
  else return [{ ...place, layout: columns.layout, cells: cellsOf(columns, values) }];
  return [];
}

/** The rows below a grid's header. It answers whether there was one. A sheet is `ragged`: it leaves out empty cells. */
export async function* gridRows(
  lines: AsyncGenerator<GridLine>,
  reading: Reading,
  { ragged = false } = {},
): AsyncGenerator<Row, boolean> {
  const top: GridLine[] = [];
  while (top.length < HEADER_WITHIN) {
    const { done, value } = await lines.next();
    if (done) break;
    top.push(value);
  }
  const header = findHeader(
    top.map(({ values }) => values),
    reading.column,
  );
  if (!header) {
    await lines.return(undefined);
    return false;
  }
  const note = ignoredNote(header.columns);
  if (note) reading.report.note(note);
  const rows = top.slice(header.start);
  header.padded = rows.every(({ values }) => values.length > header.names.length || isDecoration(values, header.names));
  for (const line of rows) yield* toRow(line, header, reading, ragged);
  for await (const line of lines) for (const row of toRow(line, header, reading, ragged)) yield row;
  return true;
}
