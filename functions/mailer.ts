import { createMailer } from '../shared/email/mailer.ts';
import type { App } from '../shared/platform/app.ts';
import { type QueueHandler, queueHandler } from '../shared/platform/queue.ts';

export const create = (app: App): QueueHandler => queueHandler(app, createMailer(app));
