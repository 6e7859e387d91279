import { createAuthenticator } from '../shared/auth/authenticate.ts';
import { gateRoutes } from '../shared/gate/routes.ts';
import type { App } from '../shared/platform/app.ts';
import { type HttpHandler, httpHandler } from '../shared/platform/http.ts';

export const routes = gateRoutes;

export const create = (app: App): HttpHandler => httpHandler(app, routes, { authenticate: createAuthenticator(app) });
