import type { ShardMessage } from '../shared/increment/runs.ts';
import { runShard } from '../shared/increment/shard.ts';
import type { App } from '../shared/platform/app.ts';
import { type QueueHandler, queueHandler } from '../shared/platform/queue.ts';

export const create = (app: App): QueueHandler =>
  queueHandler<ShardMessage>(app, (message, delivery) => runShard(app, message, delivery));
