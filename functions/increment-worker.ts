import { setFlagsFromString } from 'node:v8';
import type { ShardMessage } from '../shared/increment/runs.ts';
import { runShard } from '../shared/increment/shard.ts';
import type { App } from '../shared/platform/app.ts';
import { type QueueHandler, queueHandler } from '../shared/platform/queue.ts';

export function create(app: App): QueueHandler {
  // Left alone, V8 lets more garbage pile up the longer the job runs. NODE_OPTIONS does not take this flag.
  if (!app.local) setFlagsFromString('--heap-growing-percent=30');
  return queueHandler<ShardMessage>(app, (message, delivery) => runShard(app, message, delivery));
}
