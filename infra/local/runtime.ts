import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { createAuthenticator } from '../../shared/auth/authenticate.ts';
import { findKey, storeKey } from '../../shared/auth/keys.ts';
import { siteOrigins } from '../../shared/platform/config.ts';
import { httpHandler } from '../../shared/platform/http.ts';
import type { AnyRoute } from '../../shared/platform/route.ts';
import { FUNCTIONS } from '../declaration/service.ts';
import { demoActivityRoute } from './demo-activity-route.ts';
import { devRoutes } from './dev-routes.ts';
import { gateway, type Target } from './gateway.ts';
import { close, listen } from './listen.ts';
import { localPages } from './pages.ts';
import { lambdaContext, type ServiceOptions, type Services, startServices } from './services.ts';
import { startTestGateway } from './test-checkout.ts';

export interface LocalOptions extends ServiceOptions {
  port: number;
  demo: boolean;
}

export interface LocalRuntime extends Services {
  url: string;
}

const DEV_TIMEOUT_MS = 3_600_000;

function targetsOf(services: Services, extra: AnyRoute[]): Target[] {
  const app = services.appOf('api');
  const local = [...devRoutes(services), ...extra];
  const handler = httpHandler(app, local, { authenticate: createAuthenticator(app) });
  return [
    ...Object.entries(FUNCTIONS).flatMap(([name, { module }]) =>
      (module.routes ?? []).map((route): Target => ({ route, invoke: (event) => services.invoke(name, event) })),
    ),
    ...local.map((route): Target => ({ route, invoke: (event) => handler(event, lambdaContext('dev', DEV_TIMEOUT_MS)) })),
  ];
}

/** The whole service on one loopback port. */
export async function startLocal(options: LocalOptions): Promise<LocalRuntime> {
  const server = createServer();
  const url = await listen(server, options.port);
  let services: Services | undefined;
  const stop = async (): Promise<void> => {
    await close(server);
    await services?.stop();
  };
  try {
    if (options.dataFolder) mkdirSync(options.dataFolder, { recursive: true });
    services = await startServices(url, options);
    const { table, cache, now, log } = services.appOf('api');
    if (!(await findKey(cache, services.adminKey)))
      await storeKey(table, services.adminKey, { name: 'Local admin', scope: 'admin', createdAt: now() });
    cache.clear();
    const pages = await localPages(services, { url, demo: options.demo });
    const targets = targetsOf(
      services,
      options.demo ? [demoActivityRoute(services, url), ...startTestGateway(services, url)] : [],
    );
    server.on(
      'request',
      gateway(targets, siteOrigins(options.config), pages, (error) => log.error('A local request failed', error)),
    );
    return { ...services, url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
