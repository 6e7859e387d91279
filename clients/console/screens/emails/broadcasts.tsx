import type { JSX } from 'preact';
import type { Item } from '../../../js/api.ts';
import { api } from '../../api.ts';
import { dateTime, number, words } from '../../format.ts';
import { Action } from '../../parts/action.tsx';
import { labelIn, useGroups, usePlans } from '../../parts/choices.tsx';
import { Noted, Progress } from '../../parts/display.tsx';
import { Page } from '../../parts/page.tsx';
import { PagedTable } from '../../parts/table.tsx';
import { address, href, Link } from '../../router.tsx';
import { Compose } from './compose.tsx';

type Broadcast = Item<'GET /v1/broadcasts'>;

const stop = ({ key, status, subject }: Broadcast) =>
  status === 'running' && (
    <Action
      label="Stop"
      about={subject}
      confirm={{ title: 'Stop this broadcast?', text: 'Emails that have not gone yet are not sent. It cannot be resumed.' }}
      run={() => api.call('DELETE /v1/broadcasts/{key}', { params: { key } })}
      done="Broadcast stopped."
    />
  );

export function Broadcasts(): JSX.Element {
  const groups = useGroups();
  const plans = usePlans();
  if (address.use().query.new) return <Compose />;
  const audience = ({ audience: { groupId, planId, status, outOfViews } }: Broadcast): string =>
    [
      groupId && labelIn(groups, groupId),
      planId && labelIn(plans, planId),
      status && words(status),
      outOfViews !== undefined && (outOfViews ? 'Out of views' : 'Has views'),
    ]
      .filter(Boolean)
      .join(', ') || 'Every student';
  return (
    <Page
      title="Broadcasts"
      about="One email to many students."
      actions={
        <Link class="button primary" to={href('broadcasts', undefined, { new: '1' })}>
          New broadcast
        </Link>
      }
    >
      <PagedTable
        label="Broadcasts"
        load={(query) => api.call('GET /v1/broadcasts', { query })}
        unfinished={({ status }) => status === 'running'}
        empty="No broadcasts yet."
        columns={[
          ['Started', ({ startedAt, by }) => <Noted note={`By ${by}`}>{dateTime(startedAt)}</Noted>, 'time'],
          ['Subject', ({ subject }) => subject],
          ['To', audience],
          ['Status', ({ status, progress }) => <Progress status={status} progress={progress} />],
          ['Emails', ({ queued }) => number(queued), 'number'],
          ['Actions', stop, 'actions'],
        ]}
      />
    </Page>
  );
}
