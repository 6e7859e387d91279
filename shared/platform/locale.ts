import { BoundedMap } from './collections.ts';

/** Dates, numbers and plurals as the site's readers write them. */
export interface Formats {
  date(time: string): string;
  number(value: number): string;
  pluralForm(value: number): string;
}

/** Answers that were worked out for the deployment's locale and zone when it was bundled, to spare a cold start from loading Intl. */
export interface Preformatted {
  date?: Record<string, string>;
  number?: string[];
  pluralForm?: string[];
}

const PREFORMATTED: Preformatted = JSON.parse(process.env.VIEWPASS_PREFORMATTED ?? '{}');

const bySite = new BoundedMap<string, Formats>(50);

/** Setting up Intl takes milliseconds and using it microseconds, so each part is made on first use and its answers are kept. */
function remembered<Input extends string | number>(
  known: Record<Input, string> | undefined,
  create: () => (input: Input) => string,
): (input: Input) => string {
  const answers = new BoundedMap<Input, string>(1000);
  let format: ((input: Input) => string) | undefined;
  return (input) =>
    known && Object.hasOwn(known, input)
      ? known[input]
      : answers.remember(input, () => {
          format ??= create();
          return format(input);
        });
}

export function formatsFor({ locale, timeZone }: { locale: string; timeZone: string }): Formats {
  return bySite.remember(`${locale} ${timeZone}`, () => ({
    date: remembered(PREFORMATTED.date, () => {
      const format = new Intl.DateTimeFormat(locale, { dateStyle: 'long', timeZone });
      return (time: string) => format.format(new Date(time));
    }),
    number: remembered<number>(PREFORMATTED.number, () => new Intl.NumberFormat(locale).format),
    pluralForm: remembered<number>(PREFORMATTED.pluralForm, () => {
      const rules = new Intl.PluralRules(locale);
      return (value: number) => rules.select(value);
    }),
  }));
}
