import { recordFeedback, type SesEvent } from '../shared/email/feedback.ts';
import type { App } from '../shared/platform/app.ts';
import { type QueueHandler, queueHandler } from '../shared/platform/queue.ts';

export const create = (app: App): QueueHandler => queueHandler<SesEvent>(app, (event) => recordFeedback(app, event));
