import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { join, posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { NO_HEADER } from '../columns.ts';
import { quoted } from '../report.ts';
import { MAX_CELL, type Reading, type Row } from '../row.ts';
import type { Archive } from '../source.ts';
import { decoded } from '../text.ts';
import { type GridLine, gridRows } from './grid.ts';

const MAX_COLUMNS = 16_384;
const MAX_DEPTH = 64;

interface Element {
  name: string;
  attributes: Record<string, string>;
  /** The text of its values, without formulas and phonetic guides. */
  text: string;
  hasFormula?: boolean;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The elements with these names, each once it has ended. The parser expands no entities but XML's own. */
async function* elements(workbook: Archive, part: string, ...names: string[]): AsyncGenerator<Element> {
  const parser = new SaxesParser();
  const path: string[] = [];
  const open: Element[] = [];
  let ended: Element[] = [];
  let sinceTag = 0;
  parser.on('opentag', ({ name, attributes }) => {
    sinceTag = 0;
    if (path.push(localName(name)) > MAX_DEPTH) throw new Error(`The workbook is nested deeper than the limit of ${MAX_DEPTH}.`);
    if (names.includes(localName(name))) open.push({ name: localName(name), attributes, text: '' });
    else if (localName(name) === 'f') Object.assign(open.at(-1) ?? {}, { hasFormula: true });
  });
  function gather(text: string): void {
    const element = open.at(-1);
    if (element && /^[tv]$/.test(path.at(-1) ?? '') && path.at(-2) !== 'rPh') element.text += text;
  }
  parser.on('text', gather);
  parser.on('cdata', gather);
  parser.on('closetag', () => names.includes(path.pop() as string) && ended.push(open.pop() as Element));
  parser.on('error', (cause) => {
    throw new Error(`The workbook is damaged in ${part}: ${cause.message}`, { cause });
  });
  for await (const chunk of decoded(workbook.bytes(part), 'utf-8')()) {
    sinceTag += chunk.length;
    parser.write(chunk);
    if (Math.max(sinceTag, open.at(-1)?.text.length ?? 0) > MAX_CELL)
      throw new Error(`A cell is over the limit of ${MAX_CELL} characters.`);
    yield* ended;
    ended = [];
  }
  parser.close();
}

/** A workbook keeps its text apart from its cells. It goes to disk, as it grows with the rows. */
async function sharedStrings(workbook: Archive, file: number): Promise<(index: number) => string> {
  const part = workbook.names.find((name) => /sharedStrings\.xml$/i.test(name));
  const offsets = [0];
  for await (const { text } of part ? elements(workbook, part, 'si') : [])
    offsets.push((offsets.at(-1) as number) + writeSync(file, text));
  return (index) => {
    const [start, end] = [offsets[index], offsets[index + 1]];
    if (start === undefined || end === undefined)
      throw new Error('The workbook is damaged: a cell refers to text that is missing.');
    const bytes = Buffer.allocUnsafe(end - start);
    readSync(file, bytes, 0, bytes.length, start);
    return bytes.toString();
  };
}

function cellValue({ attributes: { t: type = 'n' }, text, hasFormula }: Element, shared: (index: number) => string): unknown {
  // A formula that was never calculated has no value, which is not the same as being empty.
  if (!text) return hasFormula && type !== 'str' ? '#N/A' : '';
  if (type === 'n') return Number(text);
  if (type === 'b') return text === '1';
  return (type === 's' ? shared(Number(text)) : text).replace(/_x([\dA-F]{4})_/g, (_, code) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}

async function* sheetLines(
  sheet: AsyncIterable<Element>,
  table: string,
  shared: (index: number) => string,
): AsyncGenerator<GridLine> {
  let values: unknown[] = [];
  let line = 0;
  for await (const element of sheet) {
    const { r: position } = element.attributes;
    if (element.name === 'row') {
      line = Number(position ?? line + 1);
      yield { line, table, values: Array.from(values) };
      values = [];
    } else {
      const letters = [...(position?.replace(/\d/g, '') ?? '')];
      const column = letters.reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) || values.length + 1;
      if (column <= MAX_COLUMNS) values[column - 1] = cellValue(element, shared);
    }
  }
}

/** The rows of every visible sheet that has a known header. */
export async function* xlsxRows(workbook: Archive, reading: Reading): AsyncGenerator<Row> {
  const parts = new Map<string | undefined, string>();
  for await (const { attributes } of elements(workbook, 'xl/_rels/workbook.xml.rels', 'Relationship'))
    parts.set(attributes.Id, posix.resolve('/xl', attributes.Target ?? '').slice(1));
  const file = openSync(join(reading.scratch, 'strings'), 'w+');
  let [found, from1904] = [false, false];
  try {
    const shared = await sharedStrings(workbook, file);
    for await (const { name, attributes } of elements(workbook, 'xl/workbook.xml', 'workbookPr', 'sheet')) {
      const { name: title = '', state = 'visible', date1904 } = attributes;
      if (name === 'workbookPr') from1904 ||= date1904 === '1' || date1904 === 'true';
      if (name !== 'sheet' || (reading.table && title !== reading.table)) continue;
      const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]) ?? '';
      let read = false;
      if (reading.table || state === 'visible') {
        for await (const row of gridRows(sheetLines(elements(workbook, part, 'row', 'c'), title, shared), reading, {
          ragged: true,
        })) {
          read = true;
          yield { ...row, from1904 };
        }
      }
      if (!read) reading.report.note(`Sheet not read: ${quoted(title)}.`);
      found ||= read;
    }
  } finally {
    closeSync(file);
  }
  if (!found && !reading.report.badRows)
    throw new Error(
      `No sheet${reading.table ? ` called ${quoted(reading.table)}` : ''} has rows under a known header. ${NO_HEADER}`,
    );
}
