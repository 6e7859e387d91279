import { expect, test } from 'vitest';
import { useSite } from '../support/site.js';

const site = useSite();

async function liveALife(id) {
  await site.update(id, { name: 'Marker Name', email: 'marker@example.com', groupIds: ['class'] });
  await site.view(id, 'first');
  await site.open(id, 4);
  for (let n = 0; n < 6; n++) await site.grant(id, `marker-key-${n}`, 1, 'Marker reason');
}

const traces = async () => (await site.scan()).filter((item) => /marker/i.test(JSON.stringify(item)));

test('one call exports everything held about a student', async () => {
  await liveALife('marker-1');
  await site.settle();
  const everything = await site.ok('GET', '/v1/students/me/export', undefined, { key: await site.token('marker-1') });
  expect(everything.student).toMatchObject({ id: 'marker-1', name: 'Marker Name', email: 'marker@example.com', used: 5 });
  expect(everything.opened).toContain('first');
  expect(everything.grants).toHaveLength(6);
  expect(everything.records.ledger).toHaveLength(12);
  expect(Object.keys(everything.records)).toEqual(expect.arrayContaining(['activity', 'audit', 'email']));
});

test("a group leader's export of a student leaves out the records that could tell of purchases", async () => {
  await site.group('class', { leaderIds: ['leader'] });
  const key = await site.token('leader', ['group-leader']);
  const { records } = await site.ok('GET', '/v1/students/marker-1/export', undefined, { key });
  expect(Object.keys(records)).toEqual(['ledger', 'activity']);
  expect(records.ledger).toHaveLength(12);
});

test('after an erasure the table holds no trace of the student', async () => {
  expect((await traces()).length).toBeGreaterThan(20);
  await site.erase('marker-1');
  await site.erase('marker-1');
  await site.settle();
  expect(await traces()).toEqual([]);
});

test('nor does it when the relay writes its rows only after the erasure', async () => {
  await site.runtime.stream.pause();
  await liveALife('marker-2');
  await site.erase('marker-2');
  site.runtime.stream.resume();
  await site.settle();
  expect(await traces()).toEqual([]);
});

test('a student who returns before the relay has caught up keeps their new life, and none of the old', async () => {
  await site.runtime.stream.pause();
  await liveALife('returner');
  await site.erase('returner');
  await site.view('returner', 'fresh');
  site.runtime.stream.resume();
  await site.settle();
  expect(await traces()).toEqual([]);
  expect((await site.ledger('returner')).map(({ views }) => views)).toEqual([-1, 5]);
  expect((await site.grant('returner', 'marker-key-0', 1)).status).toBe(201);
});
