import { context, load, serve, timed } from './support.js';

serve(async ({ bundle, events }) => {
  const { handler } = await load(bundle);
  const answers = [];
  for (const event of events) answers.push(await timed(() => handler(event, context)));
  return answers;
});
