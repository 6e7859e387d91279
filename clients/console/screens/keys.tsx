import type { JSX } from 'preact';
import type { Item } from '../../js/api.ts';
import { api } from '../api.ts';
import { date, words } from '../format.ts';
import { Action, Button } from '../parts/action.tsx';
import { Noted } from '../parts/display.tsx';
import { Select, Text } from '../parts/fields.tsx';
import { showForm } from '../parts/form.tsx';
import { Page } from '../parts/page.tsx';
import { showSecret } from '../parts/secret.tsx';
import { PagedTable } from '../parts/table.tsx';
import { session } from '../session.ts';

type Key = Item<'GET /v1/keys'>;

function createKey(): Promise<void> {
  let secret = '';
  return showForm('New API key', {
    initial: { name: '', scope: 'site' as Key['scope'] },
    submit: 'Create',
    done: 'Key created.',
    async save(body) {
      secret = (await api.call('POST /v1/keys', { body })).key;
    },
    after: () => showSecret('Your new key', secret),
    children: (bind) => (
      <>
        <Text label="Name" required hint="What will use it, such as your site." {...bind('name')} />
        <Select
          label="Scope"
          options={[
            ['site', 'Site: views, students and the catalogue'],
            ['admin', 'Admin: everything'],
          ]}
          {...bind('scope')}
        />
      </>
    ),
  });
}

const revoke = ({ id, name }: Key): JSX.Element => (
  <Action
    label="Revoke"
    about={name}
    confirm={{
      title: `Revoke ${name}?`,
      text: `Whatever uses it stops working within 30 seconds.${id === session().id ? ' You are signed in with this key.' : ''}`,
    }}
    run={() => api.call('DELETE /v1/keys/{id}', { params: { id } })}
    done="Key revoked."
  />
);

export const Keys = (): JSX.Element => (
  <Page
    title="API keys"
    about="For servers and the command line. Never put one in a web page."
    actions={<Button label="New key" look="primary" onClick={createKey} />}
  >
    <PagedTable
      label="API keys"
      load={(query) => api.call('GET /v1/keys', { query })}
      empty="No keys yet."
      columns={[
        ['Name', ({ name, id }) => <Noted note={id}>{name}</Noted>],
        ['Scope', ({ scope }) => words(scope)],
        ['Created', ({ createdAt }) => date(createdAt), 'time'],
        ['Actions', revoke, 'actions'],
      ]}
    />
  </Page>
);
