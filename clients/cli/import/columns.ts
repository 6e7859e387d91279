import { quoted } from './report.ts';

/** The headers that each field goes by, the likeliest first, in lower case and without spaces or punctuation. */
const LAYOUTS = {
  meta: { id: 'userid id', metaKey: 'metakey', metaValue: 'metavalue', metaId: 'umetaid metaid' },
  roster: {
    id: 'studentid userid id sourceuserid learnerid memberid',
    email: 'email emailaddress useremail studentemail mail',
    name: 'name fullname displayname studentname',
    firstName: 'firstname givenname forename',
    lastName: 'lastname familyname surname',
    planId: 'planid plan',
    groupIds: 'groupids groups groupid group',
    status: 'status',
    joinedAt:
      'joinedat joined joindate datejoined joinedon joineddate membersince userregistered registered registrationdate startdate',
    limit: 'lmscoderviewlimit limit viewlimit viewslimit lessonlimit',
    opened: 'lmscoderviews opened openedlessons lessonsopened openedcontent viewedlessons lessonsviewed',
  },
  catalogue: {
    contentId: 'contentid postid id lessonid',
    kind: 'kind posttype type',
    title: 'title posttitle lessontitle name',
    url: 'url link permalink',
    courseId: 'courseid course',
    parentId: 'parentid parent',
    free: 'free isfree sample',
    freeAfterMonths: 'freeaftermonths',
  },
} as const;

export type Layout = keyof typeof LAYOUTS;
export type Field = { [L in Layout]: keyof (typeof LAYOUTS)[L] }[Layout];

export const FIELDS = [...new Set(Object.values(LAYOUTS).flatMap((fields) => Object.keys(fields)))];

const KNOWN = new Set(Object.values(LAYOUTS).flatMap((fields) => Object.values<string>(fields).join(' ').split(' ')));

const simplified = (header: unknown): string =>
  String(header ?? '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export const isKnownHeader = (header: unknown): boolean => KNOWN.has(simplified(header));

export interface Columns {
  layout: Layout;
  /** Each field that is there, and the index of its column. */
  fields: [Field, number][];
  ignored: string[];
}

function match(layout: Layout, names: string[], chosen: Record<string, string>): Map<Field, number> {
  const found = new Map<Field, number>();
  for (const [field, aliases] of Object.entries<string>(LAYOUTS[layout])) {
    const name = (chosen[field] ? [simplified(chosen[field])] : aliases.split(' ')).find((alias) => names.includes(alias));
    if (name) found.set(field as Field, names.indexOf(name));
  }
  return found;
}

function layoutOf(names: string[], chosen: Record<string, string>): Layout | undefined {
  const [meta, roster, catalogue] = [
    match('meta', names, chosen),
    match('roster', names, chosen),
    match('catalogue', names, chosen),
  ];
  if (meta.has('metaKey') || meta.has('metaValue'))
    return meta.has('id') && meta.has('metaKey') && meta.has('metaValue') ? 'meta' : undefined;
  if (!roster.has('id')) return catalogue.has('contentId') ? 'catalogue' : undefined;
  // A bare "id" could be either's, so the other columns decide.
  const namesStudents = names[roster.get('id') as number] !== 'id' || roster.has('email') || roster.has('limit');
  return !namesStudents && catalogue.size > roster.size ? 'catalogue' : 'roster';
}

/** What a header row says that its table holds, or undefined if it is no header. */
export function columnsOf(headers: readonly unknown[], chosen: Record<string, string> = {}): Columns | undefined {
  const names = headers.map(simplified);
  const layout = layoutOf(names, chosen);
  if (!layout) return undefined;
  const fields = [...match(layout, names, chosen)];
  const twice = fields.find(([, index]) => names.lastIndexOf(names[index] as string) !== index);
  if (twice) throw new Error(`Two columns are called ${quoted(headers[twice[1]])}. Rename or remove one.`);
  const ignored = headers.filter((_, n) => names[n] && !fields.some(([, index]) => index === n)).map(String);
  return { layout, fields, ignored };
}

export const cellsOf = ({ fields }: Columns, values: readonly unknown[]): Partial<Record<Field, unknown>> =>
  Object.fromEntries(fields.map(([field, index]) => [field, values[index]]));

export const ignoredNote = ({ layout, ignored }: Columns): string | undefined =>
  layout !== 'meta' && ignored.length ? `Columns not read: ${ignored.slice(0, 20).map(quoted).join(', ')}.` : undefined;

export const NO_HEADER =
  'User meta needs the columns user_id, meta_key and meta_value, a roster needs id, and a catalogue needs contentId. ' +
  'If a column has another name, give it as in --column id="Member no."';
