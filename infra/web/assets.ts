import { readFileSync } from 'node:fs';
import { buildSync, transformSync } from 'esbuild';
import { packagePath } from '../package-root.ts';

export interface WebAsset {
  contentType: string;
  body: string;
}

/** One minified classic script, from a path in the package. */
export function bundleScript(entry: string, define: Record<string, string> = {}): WebAsset {
  const { outputFiles } = buildSync({
    entryPoints: [packagePath(entry)],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    define,
    // An installed package must not pick up the settings of the project around it.
    tsconfigRaw: {},
    write: false,
  });
  return { contentType: 'text/javascript; charset=utf-8', body: outputFiles[0]?.text ?? '' };
}

function bundleElements(): WebAsset {
  const { code } = transformSync(readFileSync(packagePath('clients/elements/styles.css')), { loader: 'css', minify: true });
  return bundleScript('clients/elements/main.ts', { STYLES: JSON.stringify(code) });
}

/** The static files by path, each with what builds it. */
export const WEB_ASSETS: Record<string, () => WebAsset> = {
  '/viewpass.js': bundleElements,
};

export const buildWebAssets = (): Record<string, WebAsset> =>
  Object.fromEntries(Object.entries(WEB_ASSETS).map(([path, build]) => [path, build()]));
