import { createAuthenticator } from '../shared/auth/authenticate.ts';
import type { App } from '../shared/platform/app.ts';
import { type HttpHandler, httpHandler } from '../shared/platform/http.ts';
import { sealingRoutes } from '../shared/sealing/routes.ts';

export const routes = sealingRoutes;

export const create = (app: App): HttpHandler => httpHandler(app, routes, { authenticate: createAuthenticator(app) });
