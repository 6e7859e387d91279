// The database in a process of its own, with stand-ins for the secrets and for a queue that only collects.
import { createAwsServer } from '../../infra/local/aws-server.ts';
import { startDatabase } from '../../infra/local/database.ts';
import { listen } from '../../infra/local/listen.ts';

const sink = (name) => [name, { name, send: (body) => process.send({ queued: name, body }) }];
const database = await startDatabase();
const aws = await listen(
  createAwsServer(new Map(['increment-shards', 'reports'].map(sink)), { jwt: process.env.JWT_SECRET, seal: 'bench' }),
);
process.on('disconnect', () => process.exit()).send({ database: database.url, aws });
