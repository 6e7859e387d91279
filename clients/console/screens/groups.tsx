import type { JSX } from 'preact';
import { allPlans, api, type Group } from '../api.ts';
import { Action, Button } from '../parts/action.tsx';
import { labelIn, Picker, usePlans } from '../parts/choices.tsx';
import { Noted } from '../parts/display.tsx';
import { Text, TextList } from '../parts/fields.tsx';
import { asTaken, showForm } from '../parts/form.tsx';
import { Page } from '../parts/page.tsx';
import { PagedTable } from '../parts/table.tsx';
import { href, Link } from '../router.tsx';
import { isAdmin } from '../session.ts';

const NEW: Group = { id: '', name: '', planId: null, leaderIds: [], revision: 0 };

const editGroup = (group: Group): Promise<void> =>
  showForm(group === NEW ? 'New group' : `Edit ${group.name}`, {
    initial: { ...group, planId: group.planId ?? '' },
    save: ({ id, planId, ...body }) =>
      api
        .call('PUT /v1/groups/{id}', { params: { id }, body: { ...body, planId: planId || null } })
        .catch(asTaken(group === NEW && 'id')),
    children: (bind) => (
      <>
        {group === NEW && <Text label="Id" required hint="The id that your site knows the group by." {...bind('id')} />}
        <Text label="Name" required {...bind('name')} />
        <Picker label="Plan" of={allPlans} none="None" hint="For members without a plan of their own." {...bind('planId')} />
        <TextList label="Leaders" hint="Their sign-in ids, with commas between." {...bind('leaderIds')} />
      </>
    ),
  });

export function Groups(): JSX.Element {
  const plans = usePlans();
  const actions = (group: Group) => (
    <>
      <Button label="Edit" about={group.name} onClick={() => editGroup(group)} />
      <Action
        label="Delete"
        about={group.name}
        confirm={{
          title: `Delete ${group.name}?`,
          text: 'Its members keep their views, and lose its plan for later increments.',
        }}
        run={() => api.call('DELETE /v1/groups/{id}', { params: { id: group.id } })}
        done="Group deleted."
      />
    </>
  );
  return (
    <Page
      title="Groups"
      about="A group can give its members a plan, and its leaders can follow their progress."
      actions={isAdmin() && <Button label="New group" look="primary" onClick={() => editGroup(NEW)} />}
    >
      <PagedTable
        label="Groups"
        load={(query) => api.call('GET /v1/groups', { query })}
        empty={isAdmin() ? 'No groups yet.' : 'You lead no group yet.'}
        columns={[
          [
            'Group',
            ({ id, name }) => (
              <Noted note={id}>
                <Link to={href('students', undefined, { groupId: id })}>{name}</Link>
              </Noted>
            ),
          ],
          ['Plan', ({ planId }) => (planId ? labelIn(plans, planId) : 'None')],
          ['Leaders', ({ leaderIds }) => leaderIds.join(', ') || 'None'],
          isAdmin() && ['Actions', actions, 'actions'],
        ]}
      />
    </Page>
  );
}
