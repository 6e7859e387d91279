import { readFileSync } from 'node:fs';

/** Windows editors save with a byte-order mark, and PowerShell as UTF-16. A legacy code page cannot be told from another, so it is refused. */
export function readTextFile(file: string): string {
  const bytes = readFileSync(file);
  const utf16 = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.subarray(0, 2).toString('hex')];
  try {
    return new TextDecoder(utf16 ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new Error('it is not valid UTF-8; save it in that encoding', { cause });
  }
}
