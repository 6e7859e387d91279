import { EXPORT_MARK } from '../export/format.ts';
import { delimitedRows, separatorOf } from './formats/delimited.ts';
import { jsonRows } from './formats/json.ts';
import { looksLikeSql, sqlRows } from './formats/sql.ts';
import { xlsxRows } from './formats/xlsx.ts';
import type { Reading, Row } from './row.ts';
import type { Source } from './source.ts';
import { decoded, markedEncoding, opening, type Text, unmarkedEncoding } from './text.ts';

const OPENING_LENGTH = 60_000;

/** Tells a file's format from what it holds. */
export async function read(source: Source, reading: Reading): Promise<{ rows: AsyncIterable<Row> } | { exported: Text }> {
  if ('workbook' in source) return { rows: xlsxRows(source.workbook, reading) };
  const stated = (await markedEncoding(source.bytes)) ?? reading.encoding;
  const text = decoded(source.bytes, stated ?? 'utf-8');
  const start = await opening(text, OPENING_LENGTH);
  const isJson = /^(?:[ \t]*(?:(?:\/\/|```).*)?\n)*[ \t]*(\{\s*["}]|\[\s*[[{\]"\d])/.test(start);
  if (isJson && new RegExp(`"${EXPORT_MARK}"\\s*:`).test(start.slice(0, 500))) return { exported: text };
  const separator = isJson ? undefined : separatorOf(start, reading);
  // A dump's column lists can pass for a header, and a roster's cells can quote SQL, so the first line decides between them.
  const opensAsSql = /^\s*(--|\/\*|#|(SET|USE|INSERT|REPLACE|CREATE|DROP|LOCK|START|BEGIN)\b)/i.test(start);
  if (!isJson && (opensAsSql || !separator) && looksLikeSql(start)) return { rows: sqlRows(text, reading) };
  const legible = stated ? text : decoded(source.bytes, await unmarkedEncoding(source.bytes, reading.report));
  return { rows: isJson ? jsonRows(legible, reading) : delimitedRows(legible, separator, reading) };
}
