import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Client } from '../../js/client.ts';
import { read } from './read.ts';
import { Report } from './report.ts';
import { restoring } from './restore.ts';
import type { ReadOptions } from './row.ts';
import { openSource } from './source.ts';
import { type DateOptions, readTables } from './tables.ts';

export interface ImportOptions extends ReadOptions, Omit<DateOptions, 'timeZone'> {
  dryRun?: boolean;
  skipBadRows?: boolean;
  timeZone?: string;
  progress: (stage: string, share: number) => void;
}

/** The folder holds personal data, so it goes however the import ends. */
async function withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'viewpass-import-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  function interrupted(signal: NodeJS.Signals): void {
    remove();
    process.kill(process.pid, signal);
  }
  process.once('SIGINT', interrupted).once('SIGTERM', interrupted).once('exit', remove);
  try {
    return await work(folder);
  } finally {
    process.off('SIGINT', interrupted).off('SIGTERM', interrupted).off('exit', remove);
    remove();
  }
}

export async function importFile(
  client: Client,
  path: string,
  options: ImportOptions,
): Promise<{ stored: boolean; report: Report }> {
  let stage = 'Reading';
  const progress = (share: number): void => options.progress(stage, share);
  const source = await openSource(path, progress);
  return withScratch(async (scratch) => {
    const { timeZone } = await client.call('GET /v1/export/site');
    const reading = { ...options, scratch, report: new Report() };
    const found = await read(source, reading);
    const job =
      'rows' in found
        ? await readTables(found.rows, reading, { ...options, timeZone: options.timeZone ?? timeZone })
        : restoring(found.exported, timeZone);
    async function pass(dryRun: boolean): Promise<Report> {
      stage = dryRun ? 'Checking' : 'Storing';
      const report = reading.report.copy();
      await job({ client, report, dryRun, progress });
      return report;
    }

    const report = await pass(true);
    if (options.dryRun || (report.badRows && !options.skipBadRows)) return { stored: false, report };
    const stored = await pass(false).catch((error: Error) => {
      error.message += ' Part of the file may be stored. Run the same import again to finish it.';
      throw error;
    });
    return { stored: true, report: stored };
  }).finally(source.close);
}
