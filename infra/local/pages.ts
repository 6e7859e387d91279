import type { Pages } from './gateway.ts';
import { assetPages } from './page-results.ts';
import type { Services } from './services.ts';

/** Loads pages when the first is asked for, so that they cost nothing at start-up. */
function lazily(load: () => Promise<Pages>): Pages {
  let loaded: Promise<Pages> | undefined;
  return async (url) => {
    loaded ??= load();
    return (await loaded)(url);
  };
}

/** What the local server shows besides the API. */
export async function localPages(services: Services, options: { url: string; demo: boolean }): Promise<Pages> {
  const assets = lazily(async () => assetPages((await import('../web/assets.ts')).WEB_ASSETS));
  const demo = lazily(async () => (await import('./demo.ts')).demoPages(services, options.url));
  return (url) => (options.demo && /^\/($|demo\/)/.test(url.pathname) ? demo(url) : assets(url));
}
