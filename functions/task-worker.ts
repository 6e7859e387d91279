import { broadcastTask } from '../shared/email/broadcast.ts';
import { bonusTask } from '../shared/grants/bonus.ts';
import type { App } from '../shared/platform/app.ts';
import { type QueueHandler, queueHandler } from '../shared/platform/queue.ts';
import type { Key } from '../shared/platform/table.ts';
import { runTask } from '../shared/tasks/worker.ts';

const KINDS = [broadcastTask, bonusTask];

export const create = (app: App): QueueHandler => queueHandler<Key>(app, (key, delivery) => runTask(app, KINDS, key, delivery));
