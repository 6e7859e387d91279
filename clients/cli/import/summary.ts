import { table } from '../output.ts';
import { quoted, type Report } from './report.ts';

const BAR_WIDTH = 30;

export function progressBar(stage: string, share: number): string {
  const filled = Math.round(Math.min(1, share) * BAR_WIDTH);
  return `${stage.padEnd(8)} [${'#'.repeat(filled).padEnd(BAR_WIDTH, '.')}] ${Math.floor(Math.min(1, share) * 100)}%`;
}

export const badRowCount = ({ badRows }: Report): string => `${badRows} bad ${badRows === 1 ? 'row' : 'rows'}`;

export function problemLines({ problems, badRows }: Report): string[] {
  const lines = problems.map(({ line, table, cause }) => `Line ${line}${table ? ` (${quoted(table)})` : ''}: ${cause}`);
  const more = badRows > problems.length ? [`And ${badRows - problems.length} more.`] : [];
  return [...lines.map((line) => line.replace(/\p{Cc}/gu, ' ')), ...more];
}

export function summary(report: Report, stored: boolean): string {
  const rows = Object.entries(report.counts).map(([what, tally]) => ({ what, ...tally }));
  return [
    stored ? 'Imported.' : 'Dry run: nothing was stored. The import would come to this.',
    table(rows, ['what', 'added', 'changed', 'unchanged']),
    ...(report.badRows ? [`Skipped ${badRowCount(report)}.`] : []),
    ...report.notes,
  ].join('\n');
}
