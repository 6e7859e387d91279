import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Input, Item } from '../../js/api.ts';
import { api } from '../api.ts';
import { count, dateTime, signed } from '../format.ts';
import { Action } from '../parts/action.tsx';
import { useContent, useGroups } from '../parts/choices.tsx';
import { Noted, StudentLink } from '../parts/display.tsx';
import { download } from '../parts/download.ts';
import { Filters, SelectFilter, TextFilter } from '../parts/filters.tsx';
import { Page } from '../parts/page.tsx';
import { PagedTable } from '../parts/table.tsx';
import { address } from '../router.tsx';
import { isAdmin, session } from '../session.ts';
import { EVENT_NAMES, eventName } from './events.ts';

type Query = NonNullable<Input<'GET /v1/activity'>['query']>;
type Entry = Item<'GET /v1/activity'>;

const FIELD_NAMES: Record<string, string> = { planId: 'plan', groupIds: 'groups', joinedAt: 'joining date' };

function Export({ filters }: { filters: Query }): JSX.Element {
  const [pages, setPages] = useState(0);
  async function save(): Promise<void> {
    // As bytes, since reading them as text would drop the mark that tells Excel the encoding.
    const parts: Blob[] = [];
    for (let cursor: string | null | undefined; cursor !== null; ) {
      const page: Response = await api.fetch('GET /v1/activity', { query: { ...filters, format: 'csv', cursor } });
      setPages(parts.push(await page.blob()));
      cursor = page.headers.get('x-next-cursor');
    }
    download('activity.csv', 'text/csv', parts);
  }
  return (
    <Action
      label={pages ? `Exporting page ${pages + 1}…` : 'Export as CSV'}
      run={() => save().finally(() => setPages(0))}
      done="Exported."
    />
  );
}

function Clear({ studentId, contentId }: Query): JSX.Element {
  const whose = [studentId && `the student ${studentId}`, contentId && `the lesson ${contentId}`].filter(Boolean).join(' on ');
  return (
    <Action
      label="Clear"
      confirm={{
        title: 'Clear this activity?',
        text: `All activity of ${whose} is deleted, whatever the other filters. Balances and ledgers stay.`,
      }}
      run={() => api.call('DELETE /v1/activity', { query: { studentId, contentId } })}
      done={({ cleared, done }) => `Cleared ${count(cleared, 'entry', 'entries')}.${done ? '' : ' The rest will follow.'}`}
    />
  );
}

function detail({ title, contentId, reason, fields, last, by }: Entry): JSX.Element {
  const changed = fields && `Their ${fields.map((field) => FIELD_NAMES[field] ?? field).join(', ')}`;
  return <Noted note={last ? 'With their last view' : by && `By ${by}`}>{title ?? contentId ?? reason ?? changed}</Noted>;
}

export function Activity(): JSX.Element {
  const { studentId, groupId, courseId, contentId, type, from, to } = address.use().query;
  const filters = { studentId, groupId, courseId, contentId, type: type as Entry['type'], from, to };
  const actions = (
    <>
      {isAdmin() && (studentId || contentId) && <Clear {...filters} />}
      <Export filters={filters} />
    </>
  );
  return (
    <Page title="Activity" about={`Newest first. Times are in ${session().timeZone}.`} actions={actions}>
      <Filters>
        <TextFilter name="studentId" label="Student id" type="search" />
        <SelectFilter name="groupId" label="Group" all="Any group" options={useGroups()} />
        <TextFilter name="courseId" label="Course id" type="search" suggestions={useContent(({ kind }) => kind === 'course')} />
        <TextFilter name="contentId" label="Lesson id" type="search" suggestions={useContent()} />
        <SelectFilter name="type" label="Type" all="Any type" options={Object.entries(EVENT_NAMES)} />
        <TextFilter name="from" label="From" type="date" />
        <TextFilter name="to" label="To" type="date" />
      </Filters>
      <PagedTable
        label="Activity"
        load={(page) => api.call('GET /v1/activity', { query: { ...filters, ...page } })}
        empty={Object.values(filters).some(Boolean) ? 'No activity matches.' : 'No activity yet.'}
        columns={[
          ['When', ({ at }) => dateTime(at), 'time'],
          ['Student', (entry) => <StudentLink id={entry.studentId} name={entry.studentName} />],
          ['What', eventName],
          ['Detail', detail],
          ['Views', ({ views }) => (views ? signed(views) : ''), 'number'],
        ]}
      />
    </Page>
  );
}
