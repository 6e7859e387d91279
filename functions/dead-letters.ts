import { auditedHandler } from '../shared/audit/trail.ts';
import { deadLetterRoutes } from '../shared/dead-letters/routes.ts';
import type { App } from '../shared/platform/app.ts';
import type { HttpHandler } from '../shared/platform/http.ts';

export const routes = deadLetterRoutes;

export const create = (app: App): HttpHandler => auditedHandler(app, routes);
