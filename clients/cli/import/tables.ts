import { Batches } from './batches.ts';
import { Catalogue, entryFrom } from './catalogue.ts';
import { id, readCells, text } from './cells.ts';
import { type DateOrder, orderShownBy } from './dates.ts';
import type { Job } from './pass.ts';
import { BadRow, quoted } from './report.ts';
import { isMetaKey, META_KEYS, type Reading, type Row } from './row.ts';
import { Spool } from './spool.ts';
import { type Student, studentFrom } from './students.ts';

export interface DateOptions {
  dates?: DateOrder;
  timeZone: string;
  /** Puts the question to the user. */
  askOrder: (question: string) => Promise<DateOrder>;
}

type Examples = Partial<Record<DateOrder | 'either', Row>>;

/** One date such as 25/03/2026 settles the order for its whole file, unless another contradicts it. */
async function dateOrder({ dmy, mdy, either }: Examples, { dates, askOrder }: DateOptions): Promise<DateOrder | undefined> {
  const shown = (row: Row): string => `${quoted(row.cells.joinedAt)} on line ${row.line}`;
  if (dates) return dates;
  if (dmy && mdy) return askOrder(`${shown(dmy)} has its day first, and ${shown(mdy)} its month. Which is right?`);
  if (dmy || mdy) return dmy ? 'dmy' : 'mdy';
  return either && askOrder(`Does the date ${shown(either)} have its day or its month first?`);
}

function studentIdOf({ layout, cells }: Row): string {
  const studentId = readCells(cells, { id }).id as string | undefined;
  if (studentId === undefined) throw new BadRow('id: is empty');
  if (layout === 'meta' && !/^\d+$/.test(studentId)) throw new BadRow(`user_id: ${quoted(studentId)} is not a WordPress user id`);
  if (layout === 'meta' && !Object.values<unknown>(META_KEYS).includes(text(cells.metaKey)))
    throw new BadRow(`meta_key: ${quoted(cells.metaKey)} is nearly one of the snippet's keys, but not quite`);
  return studentId;
}

/** Reads user meta, rosters and catalogues to their end, and answers the job of applying them. */
export async function readTables(rows: AsyncIterable<Row>, { report, scratch }: Reading, options: DateOptions): Promise<Job> {
  const students = new Spool<Row>(scratch);
  const catalogue = new Catalogue();
  const examples: Examples = {};
  const metaTables = new Set<string | undefined>();
  for await (const row of rows) {
    if (row.layout === 'catalogue') report.attempt(row, () => catalogue.add(row, entryFrom(row)));
    else if (row.layout === 'roster' || isMetaKey(row.cells.metaKey)) {
      report.attempt(row, () => students.add(studentIdOf(row), row));
      if (row.layout === 'meta') metaTables.add(row.table);
      const order = row.cells.joinedAt ? orderShownBy(row.cells.joinedAt) : undefined;
      if (order) examples[order] ??= row;
    }
  }
  if (metaTables.size > 1)
    throw new Error(`Several tables hold the user meta: ${[...metaTables].map(quoted).join(', ')}. Choose one with --table.`);
  if (!students.size && !catalogue.size && !report.badRows) {
    throw new Error(
      `The file holds nothing to import: no roster or catalogue rows, and no user meta with the key ${META_KEYS.limit} or ${META_KEYS.opened}.`,
    );
  }
  const dates = { order: await dateOrder(examples, options), timeZone: options.timeZone };

  return async (pass) => {
    await catalogue.apply(pass);
    const batches = new Batches<Student>(pass.report, 'students', (items) =>
      pass.client.call('POST /v1/import/students', { body: { items, dryRun: pass.dryRun } }),
    );
    let [done, withoutLimit] = [0, 0];
    for (const [studentId, own] of students.groups()) {
      const student = studentFrom(studentId, own, dates, pass.report);
      if (student) await batches.add(own[0] as Row, studentId, student);
      if (student?.opened && student.limit === undefined) withoutLimit++;
      done += own.length;
      pass.progress(done / students.size);
    }
    await batches.flush();
    if (withoutLimit)
      pass.report.note(`Students with opened content but no limit, whose plan gives it instead: ${withoutLimit}.`);
  };
}
