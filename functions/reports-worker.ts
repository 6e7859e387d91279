import { type Clearing, clearActivity } from '../shared/activity/clear.ts';
import type { App } from '../shared/platform/app.ts';
import { type QueueHandler, queueHandler } from '../shared/platform/queue.ts';
import { type RollupMessage, rollUp } from '../shared/statistics/rollup.ts';

export function create(app: App): QueueHandler {
  return queueHandler<RollupMessage | { clear: Clearing }>(app, async (message, { timeLeft }) => {
    if ('day' in message) return rollUp(app, message).then(() => undefined);
    const { done } = await clearActivity(app.table, message.clear, () => timeLeft() < 30_000);
    return done ? undefined : { retryInSeconds: 0 };
  });
}
