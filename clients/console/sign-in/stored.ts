import type { Credential } from '../api.ts';

const STORED = 'viewpass-console';

/** A key or a demo token, which lasts as long as the browser's tab. */
export function storeCredential(name: string, token: string): void {
  sessionStorage.setItem(STORED, JSON.stringify({ name, token }));
}

export function storedCredential(): Credential | undefined {
  const stored: { name: string; token: string } | null = JSON.parse(sessionStorage.getItem(STORED) ?? 'null');
  if (!stored) return undefined;
  let given = false;
  return {
    name: stored.name,
    async token() {
      if (given) sessionStorage.removeItem(STORED);
      const token = given ? null : stored.token;
      given = true;
      return token;
    },
    async signOut() {
      sessionStorage.removeItem(STORED);
      location.reload();
    },
  };
}
