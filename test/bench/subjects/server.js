import { createServer } from 'node:http';
import { gateway } from '../../../infra/local/gateway.ts';
import { listen } from '../../../infra/local/listen.ts';
import { context, load, serve } from './support.js';

serve(async ({ bundle }) => {
  const { handler } = await load(bundle);
  const target = { route: { method: 'POST', path: '/v1/views' }, invoke: (event) => handler(event, context) };
  return listen(createServer(gateway([target], [], async () => {}, console.error)));
});
