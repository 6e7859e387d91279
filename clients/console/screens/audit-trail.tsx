import type { JSX } from 'preact';
import type { Item } from '../../js/api.ts';
import { api } from '../api.ts';
import { dateTime } from '../format.ts';
import { Button } from '../parts/action.tsx';
import { showDetails } from '../parts/dialog.tsx';
import { Facts, Noted, StudentLink } from '../parts/display.tsx';
import { Page } from '../parts/page.tsx';
import { PagedTable } from '../parts/table.tsx';

type Entry = Item<'GET /v1/audit-trail'>;

const show = ({ action, at, by, route, detail }: Entry): Promise<void> =>
  showDetails(
    action,
    <Facts
      of={[
        ['When', dateTime(at)],
        ['By', by],
        ['Request', <code>{route}</code>],
        ['Fields', detail ? <code>{detail}</code> : 'None'],
      ]}
    />,
  );

const targetOf = ({ target, route }: Entry) =>
  target && route.includes(' /v1/students/') ? <StudentLink id={target} /> : target;

export const AuditTrail = (): JSX.Element => (
  <Page title="Audit trail" about="What admins changed in the last two years, here or through the API.">
    <PagedTable
      label="Audit trail"
      load={(query) => api.call('GET /v1/audit-trail', { query })}
      empty="Nothing has been changed yet."
      columns={[
        ['When', ({ at }) => dateTime(at), 'time'],
        ['Change', (entry) => <Noted note={targetOf(entry)}>{entry.action}</Noted>],
        ['By', ({ by }) => by],
        ['Actions', (entry) => <Button label="Details" about={entry.action} onClick={() => show(entry)} />, 'actions'],
      ]}
    />
  </Page>
);
