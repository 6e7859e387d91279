import { startOfMonth } from '../../shared/plans/calendar.ts';
import type { Config } from '../../shared/platform/config.ts';
import { formatsFor, type Preformatted } from '../../shared/platform/locale.ts';
import { isoTime } from '../../shared/platform/schema.ts';

const MONTHS = 60;
const NUMBERS = 200;

/** What most messages need: small numbers, and the 1st of each month for some years. Anything else falls back on Intl. */
export function preformat(config: Config): Preformatted {
  const { date, number, pluralForm } = formatsFor(config);
  const january = new Date().getUTCFullYear() * 12;
  const dates = Array.from({ length: MONTHS }, (_, n) => isoTime(startOfMonth(january + n, config.timeZone)));
  const numbers = Array.from({ length: NUMBERS }, (_, n) => n);
  return {
    date: Object.fromEntries(dates.map((time) => [time, date(time)])),
    number: numbers.map(number),
    pluralForm: numbers.map(pluralForm),
  };
}
