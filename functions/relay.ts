import { recordActivity } from '../shared/activity/record.ts';
import { ACCOUNT } from '../shared/allowance/item.ts';
import { toAccountChange } from '../shared/allowance/stream.ts';
import { queueAccountEmails } from '../shared/email/triggers.ts';
import { recordLedger } from '../shared/ledger/ledger.ts';
import { followPayment } from '../shared/payments/relay.ts';
import { followSubscription } from '../shared/payments/subscriptions/relay.ts';
import type { App } from '../shared/platform/app.ts';
import { type StreamHandler, type Subscription, streamHandler } from '../shared/platform/stream.ts';
import { updateDirectory } from '../shared/students/directory.ts';
import { finishErasure } from '../shared/students/privacy.ts';
import { TASKS } from '../shared/tasks/task.ts';
import { queueNewTask } from '../shared/tasks/worker.ts';
import { publishAccountEvents } from '../shared/webhooks/triggers.ts';

/** In order. The ledger is last but for the erasure, because readers take its latest entry to mean that the relay has caught up. */
const ACCOUNT_LISTENERS = [
  updateDirectory,
  queueAccountEmails,
  publishAccountEvents,
  recordActivity,
  recordLedger,
  finishErasure,
];

export const subscriptions: Subscription[] = [
  {
    keys: { sk: ACCOUNT },
    async handle(app, item) {
      const change = toAccountChange(item);
      for (const listener of ACCOUNT_LISTENERS) await listener(app, change);
    },
  },
  { keys: { pk: TASKS }, handle: queueNewTask },
  { keys: { sk: 'PAYMENT' }, handle: followPayment },
  { keys: { sk: 'SUBSCRIPTION' }, handle: followSubscription },
];

export const create = (app: App): StreamHandler => streamHandler(app, subscriptions);
