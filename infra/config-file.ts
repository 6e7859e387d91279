import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { type Config, parseConfig } from '../shared/platform/config.ts';
import { invalid } from '../shared/platform/errors.ts';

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

const fromFolderOf = (file: string, path: string): string => relative('.', resolve(dirname(file), path)) || '.';

/** Reads the named file, or viewpass.config.json if there is one. */
export function readConfigFile(file?: string): Config {
  if (file === undefined && !existsSync(DEFAULT_FILE)) return parseConfig({});
  try {
    const config = parseConfig(JSON.parse(decode(readFileSync(file ?? DEFAULT_FILE))));
    return config.emailTemplates
      ? { ...config, emailTemplates: fromFolderOf(file ?? DEFAULT_FILE, config.emailTemplates) }
      : config;
  } catch (cause) {
    throw invalid(`The config file ${file ?? DEFAULT_FILE} cannot be used: ${(cause as Error).message}`);
  }
}
