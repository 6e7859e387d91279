import type { Pages } from './gateway.ts';
import type { Services } from './services.ts';

/** What the local server shows besides the API. */
export async function localPages(_services: Services, _options: { url: string; demo: boolean }): Promise<Pages> {
  return async () => undefined;
}
