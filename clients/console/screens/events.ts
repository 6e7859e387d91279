import type { Item } from '../../js/api.ts';

type Entry = Item<'GET /v1/activity'>;

export const EVENT_NAMES: Record<Entry['type'], string> = {
  'view.unlocked': 'Opened a lesson',
  'view.gifted': 'Given a lesson',
  'view.closed': 'Lesson closed',
  'views.added': 'Increment',
  'views.granted': 'Grant',
  'views.reset': 'Reset',
  'student.enrolled': 'Enrolled',
  'student.updated': 'Profile changed',
  'student.imported': 'Imported',
};

export function eventName({ type, source, views = 0 }: Pick<Entry, 'type' | 'source' | 'views'>): string {
  if (source === 'payment') return views < 0 ? 'Refund' : 'Purchase';
  if (source === 'bonus') return 'Bonus';
  return type === 'views.granted' && views < 0 ? 'Views taken back' : EVENT_NAMES[type];
}
