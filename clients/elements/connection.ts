import { type Client, createClient } from '../js/client.ts';
import { ViewpassError } from '../js/errors.ts';
import { settings } from './settings.ts';

export type Failure = 'signed-out' | 'unreachable' | 'broken';

let client: Client | undefined;

async function fetchToken(): Promise<string | null | undefined> {
  const { token, tokenUrl } = settings;
  if (token !== undefined || !tokenUrl) return typeof token === 'function' ? token() : token;
  const response = await fetch(tokenUrl, { cache: 'no-store', redirect: 'manual' });
  // Many sites answer a signed-out request with a redirect to their sign-in page.
  if ([204, 401, 403].includes(response.status) || response.type === 'opaqueredirect') return null;
  if (!response.ok) throw new Error(`${tokenUrl} answered ${response.status}.`);
  return ((await response.json()) as { token?: string | null }).token;
}

export function api(): Client {
  client ??= createClient({ url: settings.url, token: fetchToken, timeoutMs: 8000, retries: 1 });
  return client;
}

export function forgetToken(): void {
  client = undefined;
}

/** What to tell the student. The cause goes to the console, for the site's owner. */
export function failureOf(error: unknown): Failure {
  const known = error instanceof ViewpassError ? error : undefined;
  if (known?.code !== 'signed-out') console.warn('Viewpass:', error);
  if (!known) return 'broken';
  if (known.status === 401) return 'signed-out';
  return known.status === 0 || known.status === 429 || known.status >= 500 ? 'unreachable' : 'broken';
}
