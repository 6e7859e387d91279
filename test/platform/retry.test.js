import { expect, test } from 'vitest';
import { useSite } from '../support/site.js';

const site = useSite();

test('a change that loses every race is given up after 30 tries, with a 503 that stores nothing', async () => {
  await site.view('busy', 'a');
  let tries = 0;
  site.onCall = (call, proceed) => {
    if (call.function !== 'api' || call.operation !== 'UpdateItem') return proceed();
    tries++;
    throw Object.assign(new Error('Lost'), { name: 'ConditionalCheckFailedException' });
  };
  const answer = await site.grant('busy', 'key', 3);
  expect([answer.status, answer.headers.get('retry-after'), tries]).toEqual([503, '1', 30]);
  expect(await site.student('busy')).toMatchObject({ limit: 5 });
});
