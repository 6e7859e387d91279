import type { Field, Layout } from './columns.ts';
import type { Place, Report } from './report.ts';

/** One row of any format, with its cells under the names of the fields that they hold. */
export interface Row extends Place {
  layout: Layout;
  cells: Partial<Record<Field, unknown>>;
  /** True in a workbook that counts its days from 1904. */
  from1904?: boolean;
}

export interface ReadOptions {
  encoding?: string;
  /** The one table or sheet to read. */
  table?: string;
  /** Headers that the user named, by field. */
  column?: Record<string, string>;
}

export interface Reading extends ReadOptions {
  report: Report;
  /** A folder that is removed when the import ends. */
  scratch: string;
}

export const META_KEYS = { limit: 'lmscoder_view_limit', opened: 'lmscoder_views' } as const;

/** Also true of a key with stray marks around it, so that such a row is reported and not passed over. */
export const isMetaKey = (key: unknown): boolean =>
  typeof key === 'string' && key.length < 100 && /(?<![_-])lmscoder_view(s|_limit)(?![\w-])/i.test(key);

/** No cell may be longer, in characters. The opened ids that fit in an account, serialized, come to less. */
export const MAX_CELL = 2_000_000;
