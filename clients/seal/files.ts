import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import pMap from 'p-map';
import { ViewpassError } from '../js/errors.ts';
import { decodePage } from './encoding.ts';
import { markedParts } from './gates.ts';
import { elementsOf } from './markup.ts';
import { type SealedPage, type SealOptions, sealHtml } from './page.ts';

const MAX_PAGE_MB = 20;
const PAGE_NAME = /\.html?$/i;

interface Source {
  path: string;
  /** Its path within the site. */
  name: string;
}

export interface SealedFile {
  source: string;
  target: string;
  sealed: SealedPage['sealed'];
  /** Whether it has any, sealed now or before. */
  gates: boolean;
  bytes: Buffer;
}

interface FileOptions extends Pick<SealOptions, 'client'> {
  /** Without one, each page is its own target. */
  out?: string;
  seo?: boolean;
  baseUrl?: string;
  siteName?: string;
}

function pagesUnder(folder: string, within: string, out: string | undefined): Source[] {
  return readdirSync(folder)
    .sort()
    .flatMap((entry) => {
      const found = { path: join(folder, entry), name: join(within, entry) };
      if (!statSync(found.path, { throwIfNoEntry: false })?.isDirectory()) return PAGE_NAME.test(entry) ? found : [];
      const skipped = entry === 'node_modules' || entry === '.git' || (out && resolve(out) === resolve(found.path));
      return skipped ? [] : pagesUnder(found.path, found.name, out);
    });
}

function sourcesOf(path: string, out: string | undefined): Source[] {
  if (!existsSync(path)) throw new Error(`${path} does not exist.`);
  return statSync(path).isDirectory() ? pagesUnder(path, '', out) : [{ path, name: basename(path) }];
}

/** A page that cannot be read counts too, as nothing shows that it is safe to replace. */
function mayHoldPlaintext(path: string): boolean {
  try {
    const { html } = decodePage(readFileSync(path));
    return markedParts(html, elementsOf(html)).some(({ sealed }) => !sealed);
  } catch {
    return true;
  }
}

function addressOf(baseUrl: string, name: string): string {
  const path = name.split(sep).map(encodeURIComponent).join('/');
  return `${baseUrl.replace(/\/+$/, '')}/${path.replace(/(^|\/)index\.html?$/, '$1')}`;
}

async function sealFile({ path, name }: Source, { client, out, seo, baseUrl, siteName }: FileOptions): Promise<SealedFile> {
  const target = out === undefined ? path : join(out, name);
  try {
    if (statSync(path).size > MAX_PAGE_MB * 1024 * 1024) throw new Error(`it is over the limit of ${MAX_PAGE_MB} MB.`);
    if (out !== undefined && existsSync(target) && mayHoldPlaintext(target))
      throw new Error(`it would replace ${target}, which holds unsealed lessons. Choose another --out, or use --in-place.`);
    const page = decodePage(readFileSync(path));
    const { html, sealed } = await sealHtml(page.html, {
      client,
      seo: seo && { url: baseUrl && addressOf(baseUrl, name), siteName },
    });
    return { source: path, target, sealed, gates: /<\/viewpass-gate[\s>]/i.test(html), bytes: page.encode(html) };
  } catch (cause) {
    if (cause instanceof ViewpassError && cause.status !== 400) throw cause;
    throw new Error(`${path}: ${(cause as Error).message} Nothing was written.`, { cause });
  }
}

/** Seals in memory, so that a fault in any page leaves every file as it was. */
export async function sealFiles(paths: readonly string[], options: FileOptions): Promise<SealedFile[]> {
  const files = await pMap(
    paths.flatMap((path) => sourcesOf(path, options.out)),
    (source) => sealFile(source, options),
    { concurrency: 8 },
  );
  const sources = new Map<string, string>();
  for (const { source, target } of files) {
    const other = sources.get(target);
    if (other) throw new Error(`${other} and ${source} would both be written to ${target}. Name the folder that holds them.`);
    sources.set(target, source);
  }
  return files;
}

export function writeSealed({ target, bytes }: SealedFile): void {
  mkdirSync(dirname(target), { recursive: true });
  // A rename never leaves half a page, and replaces a link instead of writing through it to the original.
  const temporary = `${target}.${process.pid}.tmp`;
  writeFileSync(temporary, bytes);
  renameSync(temporary, target);
}
