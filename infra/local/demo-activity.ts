import pMap from 'p-map';
import { LESSONS } from '../../clients/demo/course.ts';
import { seedDemo } from '../../clients/demo/seed.ts';
import { DEMO_STAFF } from '../../clients/demo/staff.ts';
import { createClient } from '../../clients/js/index.ts';
import { shardOf } from '../../shared/platform/ids.ts';
import { type PastCall, pastCaller } from './demo-activity-calls.ts';
import type { Services } from './services.ts';

const DAY_MS = 86_400_000;
const DAYS = 100;
const STUDENTS = 30;

const PLANS = {
  'demo-standard': { name: 'Demo standard', start: 4, increment: 4, maxUnspent: 8 },
  'demo-growing': { name: 'Demo growing', start: 3, increment: 3, growth: 1, maxIncrement: 8, cadence: 'anniversary' },
  'demo-unlimited': { name: 'Demo unlimited', unlimited: true },
} as const;

const GROUPS = {
  'demo-evening-class': { name: 'Demo evening class', planId: 'demo-standard', leaderIds: [DEMO_STAFF['group-leader'].id] },
  'demo-school-club': { name: 'Demo school club', planId: 'demo-growing' },
};

const COURSE = { contentId: 'demo-photography', kind: 'course', title: 'Demo: Photographing the sky' };
const FURTHER_LESSONS = [
  ...['A phone and a tripod', 'Focusing in the dark', 'Exposure for stars', 'Star trails', 'The Moon in detail'],
  ...['Stacking frames', 'Tracking mounts', 'Catching a meteor', 'Filters for a city sky', 'A first nebula'],
].map((title, n) => ({ contentId: `demo-photo-${n + 1}`, kind: 'lesson', title, courseId: COURSE.contentId }));
const LESSON_IDS = [...LESSONS.map(({ id }) => id), ...FURTHER_LESSONS.map(({ contentId }) => contentId)];

/** From 0 to 1, and the same on every machine. */
const chance = (...about: (string | number)[]): number => shardOf(about.join(' '), 10_000) / 10_000;

/** One student's months, in order. Only the rules decide what opens and what is locked. */
async function live(call: PastCall, n: number, now: number): Promise<void> {
  const id = `demo-student-${101 + n}`;
  const params = { id };
  const joined = Math.ceil(DAYS * (1 - n / STUDENTS));
  const keenness = 0.08 + 0.3 * chance(id, 'keenness');
  const visits = Array.from({ length: joined }, (_, day) => joined - day)
    .filter((daysAgo) => daysAgo === joined || chance(id, daysAgo) < keenness)
    .map((daysAgo) => Math.floor(now - (daysAgo - 0.1 - 0.85 * chance(id, daysAgo, 'hour')) * DAY_MS));
  // Emails go out in the present whenever they fell due, so only the last visits have an address to cause any.
  const addressed = Math.max(0, visits.length - 3);
  const groupIds = Object.keys(GROUPS).filter((_, group) => n % 3 === group);
  const planId = n === 14 ? 'demo-unlimited' : n % 3 === 2 ? 'demo-standard' : null;
  const lessons = LESSON_IDS.map((lesson, place) => ({ lesson, order: place + 8 * chance(id, lesson) })).sort(
    (a, b) => a.order - b.order,
  );

  for (const [visit, at] of visits.entries()) {
    if (visit === 0)
      await call(at, 'PATCH /v1/students/{id}', { params, body: { name: `Demo student ${101 + n}`, groupIds, planId } });
    if (visit === addressed) await call(at, 'PATCH /v1/students/{id}', { params, body: { email: `${id}@example.com` } });
    if (visit === 5 && n % 7 === 0)
      await call(at, 'POST /v1/students/{id}/grants', {
        params,
        body: { key: 'demo', views: 2, reason: 'Demo: finished the survey' },
      });
    const [next] = lessons;
    const answer = next && (await call(at + 60_000, 'POST /v1/views', { body: { studentId: id, contentId: next.lesson } }));
    if (answer?.allowed) lessons.shift();
  }
  const status = ({ 6: 'paused', 10: 'paused', 11: 'cancelled' } as const)[n];
  if (status) await call(Number(visits.at(-1)) + 120_000, 'PATCH /v1/students/{id}', { params, body: { status } });
}

/** Months of made-up students, beside the demo course's own. Every id and name says "demo". */
export async function makeUpActivity(services: Services, url: string): Promise<void> {
  const now = services.clock.now();
  const start = now - (DAYS + 1) * DAY_MS;
  await seedDemo(createClient({ url, key: services.adminKey }));
  const admin = pastCaller(services, services.adminKey);
  for (const [id, body] of Object.entries(PLANS)) await admin(start, 'PUT /v1/plans/{id}', { params: { id }, body });
  for (const [id, body] of Object.entries(GROUPS)) await admin(start, 'PUT /v1/groups/{id}', { params: { id }, body });
  await admin(start, 'POST /v1/content', { body: { items: [COURSE, ...FURTHER_LESSONS] } });
  const { key } = await admin(start, 'POST /v1/keys', { body: { name: 'Demo site', scope: 'site' } });

  const site = pastCaller(services, key);
  await pMap(Array(STUDENTS).keys(), (n) => live(site, n, now), { concurrency: 8 });
  await services.fire('monthly');
  await services.settle();
}
