import * as z from 'zod/mini';
import openApi from '../docs/openapi.json' with { type: 'json' };
import { activityRoutes } from '../shared/activity/routes.ts';
import { reportSettings } from '../shared/activity/settings.ts';
import { auditedHandler, auditTrail } from '../shared/audit/trail.ts';
import { keyRoutes } from '../shared/auth/routes.ts';
import { sessionRoutes } from '../shared/auth/session-routes.ts';
import { catalogueRoutes } from '../shared/catalogue/routes.ts';
import { bonusRoutes } from '../shared/grants/bonus.ts';
import { grantRoutes } from '../shared/grants/routes.ts';
import { incrementRoutes } from '../shared/increment/routes.ts';
import { ledgerRoutes } from '../shared/ledger/routes.ts';
import { messageRoutes } from '../shared/messages/routes.ts';
import { groupRoutes } from '../shared/plans/group-routes.ts';
import { planRoutes } from '../shared/plans/routes.ts';
import type { App } from '../shared/platform/app.ts';
import type { HttpHandler } from '../shared/platform/http.ts';
import { route } from '../shared/platform/route.ts';
import { featureSettings, whileOn } from '../shared/settings/features.ts';
import { purgeCaches, sectionRoutes } from '../shared/settings/routes.ts';
import { statistics } from '../shared/statistics/routes.ts';
import { studentRoutes } from '../shared/students/routes.ts';

export const routes = [
  ...studentRoutes,
  ...grantRoutes,
  ...ledgerRoutes,
  ...bonusRoutes,
  ...planRoutes,
  ...groupRoutes,
  ...catalogueRoutes,
  ...messageRoutes,
  ...incrementRoutes,
  ...keyRoutes,
  ...sectionRoutes(featureSettings),
  ...whileOn('reports', [...activityRoutes, statistics]),
  ...sectionRoutes(reportSettings),
  ...sessionRoutes,
  purgeCaches,
  auditTrail,
  route({
    method: 'GET',
    path: '/v1/openapi.json',
    summary: 'Describe this API',
    access: 'public',
    response: z.record(z.string(), z.unknown()),
    handle: async () => openApi,
  }),
];

export const create = (app: App): HttpHandler => auditedHandler(app, routes);
