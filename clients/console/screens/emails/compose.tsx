import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { allGroups, allPlans, api, newKey, type Student } from '../../api.ts';
import { count } from '../../format.ts';
import { Picker, STATUSES } from '../../parts/choices.tsx';
import type { Question } from '../../parts/dialog.tsx';
import { Tags } from '../../parts/display.tsx';
import { Check, Select } from '../../parts/fields.tsx';
import { optionsNamed } from '../../parts/filters.tsx';
import { Form } from '../../parts/form.tsx';
import { Page } from '../../parts/page.tsx';
import { go, href } from '../../router.tsx';
import { draftFields, EmailPreview, STARTER_BODY } from './preview.tsx';

const BLANK = { subject: '', body: STARTER_BODY, groupId: '', planId: '', status: 'active', outOfViews: false };

const audienceOf = ({ groupId, planId, status, outOfViews }: typeof BLANK) => ({
  groupId: groupId || undefined,
  planId: planId || undefined,
  status: (status || undefined) as Student['status'] | undefined,
  outOfViews: outOfViews || undefined,
});

async function confirmSending(values: typeof BLANK): Promise<Question> {
  const query = audienceOf(values);
  let students = 0;
  let recipients = 0;
  for (let cursor: string | null | undefined; cursor !== null; ) {
    const page = await api.call('GET /v1/broadcast-recipients', { query: { ...query, cursor } });
    students += page.students;
    recipients += page.recipients;
    cursor = page.nextCursor;
  }
  if (!recipients) throw new Error('Nobody in this audience can be emailed.');
  const left = students > recipients ? `It leaves out ${count(students - recipients, 'student')} who cannot be emailed. ` : '';
  return {
    title: `Send to ${count(recipients, 'student')}?`,
    text: `${left}An email that has gone cannot be recalled.`,
    action: 'Send',
    safe: true,
  };
}

export function Compose(): JSX.Element {
  const [key] = useState(newKey);
  async function send(values: typeof BLANK): Promise<void> {
    await api.call('POST /v1/broadcasts', {
      body: { key, subject: values.subject, body: values.body, audience: audienceOf(values) },
    });
    go(href('broadcasts'), 'replaceState');
  }
  return (
    <Page title="New broadcast" under="broadcasts">
      <Form
        initial={BLANK}
        confirm={confirmSending}
        save={send}
        submit="Review and send"
        done="Broadcast started."
        preview={(values) => <EmailPreview type="broadcast" {...values} />}
      >
        {(bind) => (
          <>
            <div class="pairs">
              <Picker label="Group" of={allGroups} none="Any group" {...bind('groupId')} />
              <Picker label="Plan" of={allPlans} none="Any plan" {...bind('planId')} />
              <Select label="Status" options={[['', 'Any status'], ...optionsNamed(STATUSES)]} {...bind('status')} />
            </div>
            <Check label="Only students who are out of views" {...bind('outOfViews')} />
            {draftFields(bind)}
            <Tags
              names={['student.name', 'site.name', 'site.url', 'used', 'limit', 'remaining', 'nextIncrement', 'nextIncrementAt']}
            />
          </>
        )}
      </Form>
    </Page>
  );
}
