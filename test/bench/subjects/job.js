import { deepEqual } from 'node:assert/strict';
import pMap from 'p-map';
import { context, load, serve, timed } from './support.js';

serve(async ({ bundle, bodies, concurrency }) => {
  const { handler } = await load(bundle);
  const record = (body) => ({
    messageId: body,
    body,
    attributes: { ApproximateReceiveCount: '1' },
    eventSourceARN: 'arn:aws:sqs:r:a:increment-shards',
  });
  const work = async (body) => deepEqual(await handler({ Records: [record(body)] }, context), { batchItemFailures: [] });
  const { ms } = await timed(() => pMap(bodies, work, { concurrency }));
  return { ms, peakMb: process.resourceUsage().maxRSS / 1024 };
});
