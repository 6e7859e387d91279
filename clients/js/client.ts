import type { Input, Item, ListName, Output, RouteName } from './api.ts';
import { ViewpassError } from './errors.ts';

export interface ClientOptions {
  url: string;
  /** An API key. Never put one in a web page. */
  key?: string;
  /** A student's token, or a function that fetches one. The function is asked again when its token is refused, and answers null when signed out. */
  token?: string | (() => Promise<string | null | undefined>);
  /** For each attempt; 10 seconds unless given. */
  timeoutMs?: number;
  /** Further attempts after a failure, for requests that are safe to repeat; 2 unless given. */
  retries?: number;
}

type Arguments<Name extends RouteName> = Record<never, never> extends Input<Name> ? [input?: Input<Name>] : [input: Input<Name>];

export interface Client {
  call<Name extends RouteName>(route: Name, ...input: Arguments<Name>): Promise<Output<Name>>;
  /** As `call`, but the successful response itself, for answers that are not JSON. */
  fetch<Name extends RouteName>(route: Name, ...input: Arguments<Name>): Promise<Response>;
  /** Every item of a list, fetching pages as they are needed. */
  list<Name extends ListName>(route: Name, ...input: Arguments<Name>): AsyncGenerator<Item<Name>>;
}

interface AnyInput {
  params?: Record<string, unknown>;
  query?: Record<string, unknown>;
  body?: unknown;
}

/** The POST routes on which a repeat changes nothing. Every other method is safe by its nature. */
const REPEATABLE_POST = /^POST \/v1\/(views|content|bonuses|import|students\/\{id\}\/(grants|open|close))/;

function addressOf(base: string, path: string, { params = {}, query = {} }: AnyInput): string {
  const search = new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]])),
  ).toString();
  return (
    base.replace(/\/+$/, '') +
    path.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(String(params[name]))) +
    (search && `?${search}`)
  );
}

async function refusalOf(response: Response): Promise<ViewpassError> {
  const problem = (await response.json().catch(() => null)) as { code?: string; detail?: string } | null;
  return new ViewpassError(
    problem?.code ?? 'bad-answer',
    response.status,
    problem?.detail ?? `The service answered ${response.status}.`,
  );
}

export function createClient({ url, key, token, timeoutMs = 10_000, retries = 2 }: ClientOptions): Client {
  let fetched: Promise<string | null | undefined> | undefined;

  async function attempt(route: string, input: AnyInput, mayRefresh: boolean): Promise<Response> {
    const [method, path = ''] = route.split(' ');
    if (typeof token === 'function') fetched ??= token();
    const used = fetched;
    const forget = (): void => {
      if (fetched === used) fetched = undefined;
    };
    try {
      const credential = used ? await used : (key ?? token);
      if (used && !credential) throw new ViewpassError('signed-out', 401, 'Nobody is signed in.');
      const response = await fetch(addressOf(url, path, input), {
        method,
        headers: {
          ...(credential && { authorization: `Bearer ${credential}` }),
          ...(input.body !== undefined && { 'content-type': 'application/json' }),
        },
        body: JSON.stringify(input.body),
        signal: AbortSignal.timeout(timeoutMs),
      });
      if (response.status !== 401 || !used || !mayRefresh) return response;
      forget();
      return await attempt(route, input, false);
    } catch (cause) {
      forget();
      if (cause instanceof ViewpassError) throw cause;
      const late = (cause as Error).name === 'TimeoutError';
      throw new ViewpassError(
        late ? 'timeout' : 'unreachable',
        0,
        late ? `${url} did not answer in time.` : `${url} could not be reached.`,
        { cause },
      );
    }
  }

  async function send(route: string, input: AnyInput = {}): Promise<Response> {
    const repeatable = !route.startsWith('POST') || REPEATABLE_POST.test(route);
    for (let tries = 0; ; tries++) {
      const answer = await attempt(route, input, true).catch((error: ViewpassError) => error);
      if (answer instanceof Response && answer.ok) return answer;
      const error = answer instanceof Response ? await refusalOf(answer) : answer;
      // A 429 comes from the gateway's throttle, before anything has happened.
      const passing = error.status === 429 || (repeatable && (error.status === 0 || error.status >= 500));
      if (!passing || tries >= retries) throw error;
      const asked = answer instanceof Response ? Number(answer.headers.get('retry-after')) * 1000 : 0;
      await new Promise((resolve) => setTimeout(resolve, Math.min(asked || 200 * 2 ** tries, 10_000) * (1 + Math.random() / 2)));
    }
  }

  async function call(route: string, input?: AnyInput): Promise<unknown> {
    const response = await send(route, input);
    if (response.status === 204) return undefined;
    return response.json().catch((cause: unknown) => {
      throw new ViewpassError('bad-answer', response.status, `${url} did not answer with JSON. Is it a Viewpass address?`, {
        cause,
      });
    });
  }

  async function* list(route: string, input: AnyInput = {}): AsyncGenerator<unknown> {
    let cursor = input.query?.cursor;
    do {
      const page = (await call(route, { ...input, query: { ...input.query, cursor } })) as {
        items: unknown[];
        nextCursor: string | null;
      };
      yield* page.items;
      cursor = page.nextCursor;
    } while (cursor);
  }

  return { call, fetch: send, list } as Client;
}
