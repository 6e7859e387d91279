import type { TokenSource } from '../js/token.ts';
import type { Wording } from './strings.ts';

export interface Settings {
  /** The API's address; by default the origin of this script. */
  url: string;
  token?: string | null | TokenSource;
  /** An address on the site that answers `{ token }`, or 401 when nobody is signed in. */
  tokenUrl?: string;
  signInUrl?: string;
  locale?: string;
  timeZone?: string;
  strings: Record<string, Wording>;
}

// A module has no currentScript.
const script = (document.currentScript ?? document.querySelector('script[src*="viewpass.js"]')) as HTMLScriptElement | null;

export const settings: Settings = { url: new URL(script?.src || location.href).origin, ...script?.dataset, strings: {} };
