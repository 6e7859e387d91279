import type { JSX } from 'preact';
import { api, type Student } from '../../api.ts';
import { count, date, number } from '../../format.ts';
import { Button } from '../../parts/action.tsx';
import { labelIn, STATUSES, useGroups, usePlans } from '../../parts/choices.tsx';
import { Noted, Status, StudentLink } from '../../parts/display.tsx';
import { Filters, optionsNamed, SelectFilter, TextFilter } from '../../parts/filters.tsx';
import { Page } from '../../parts/page.tsx';
import { PagedTable } from '../../parts/table.tsx';
import { address } from '../../router.tsx';
import { isAdmin } from '../../session.ts';
import { addStudent } from './changes.tsx';

function viewsLeft({ unlimited, remaining, owed }: Student): JSX.Element | string {
  if (unlimited) return 'Unlimited';
  if (remaining) return number(remaining);
  return (
    <Noted note={owed > 0 && `Owes ${count(owed, 'view')}`}>
      <Status of="out-of-views" />
    </Noted>
  );
}

export function Students(): JSX.Element {
  const { search, planId, groupId, status, outOfViews } = address.use().query;
  const filters = { search, planId, groupId, status: status as Student['status'], outOfViews: outOfViews as 'true' };
  const plans = usePlans();
  const groups = useGroups();
  return (
    <Page
      title="Students"
      about={!isAdmin() && 'The students in the groups that you lead.'}
      actions={isAdmin() && <Button label="Add a student" look="primary" onClick={addStudent} />}
    >
      <Filters>
        <TextFilter name="search" label="Search" type="search" placeholder="Name, email or id" />
        <SelectFilter name="planId" label="Plan" all="Any plan" options={plans} />
        <SelectFilter name="groupId" label="Group" all="Any group" options={groups} />
        <SelectFilter name="status" label="Status" all="Any status" options={optionsNamed(STATUSES)} />
        <SelectFilter
          name="outOfViews"
          label="Views"
          all="Any number"
          options={[
            ['true', 'Out of views'],
            ['false', 'Has views'],
          ]}
        />
      </Filters>
      <PagedTable
        label="Students"
        load={(page) => api.call('GET /v1/students', { query: { ...filters, ...page } })}
        empty={
          Object.values(filters).some(Boolean) ? 'No student matches.' : 'No students yet. Each appears here on their first view.'
        }
        columns={[
          [
            'Student',
            (student) => (
              <Noted note={student.email}>
                <StudentLink {...student} />
              </Noted>
            ),
          ],
          [
            'Plan',
            ({ effectivePlanId, groupIds }) => (
              <Noted note={groupIds.length > 0 && `In ${groupIds.map((id) => labelIn(groups, id)).join(', ')}`}>
                {labelIn(plans, effectivePlanId)}
              </Noted>
            ),
          ],
          ['Status', (student) => <Status of={student.status} />],
          ['Opened', ({ used }) => number(used), 'number'],
          ['Views left', viewsLeft, 'number'],
          ['Next views', ({ nextIncrementAt }) => (nextIncrementAt ? date(nextIncrementAt) : 'None'), 'time'],
        ]}
      />
    </Page>
  );
}
