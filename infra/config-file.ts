import { existsSync, readFileSync } from 'node:fs';
import { type Config, parseConfig } from '../shared/platform/config.ts';

const DEFAULT_FILE = 'viewpass.config.json';

/** Windows editors save JSON with a byte-order mark, and PowerShell as UTF-16. */
function decode(bytes: Buffer): string {
  const utf16 = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.subarray(0, 2).toString('hex')];
  try {
    return new TextDecoder(utf16 ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new Error('it is not valid UTF-8; save it in that encoding', { cause });
  }
}

/** Reads the named file, or viewpass.config.json if there is one. */
export function readConfigFile(file?: string): Config {
  if (file === undefined && !existsSync(DEFAULT_FILE)) return parseConfig({});
  try {
    return parseConfig(JSON.parse(decode(readFileSync(file ?? DEFAULT_FILE))));
  } catch (cause) {
    throw new Error(`The config file ${file ?? DEFAULT_FILE} cannot be used: ${(cause as Error).message}`, { cause });
  }
}
