import { type Command, InvalidArgumentError, Option } from 'commander';
import { print, table } from '../output.ts';
import { confirm, connect } from '../support.ts';

interface SealFlags {
  out?: string;
  inPlace?: boolean;
  seo?: boolean;
  baseUrl?: string;
  siteName?: string;
}

function webAddress(text: string): string {
  if (!/^https?:\/\/\S+$/.test(text)) throw new InvalidArgumentError('It must be an http or https address.');
  return text;
}

export function addSealCommands(program: Command): void {
  program
    .command('seal <paths...>')
    .description('encrypt what each <viewpass-gate> holds, in HTML files or folders of them')
    .option('--out <folder>', 'where to write the pages; files other than HTML are not copied')
    .addOption(new Option('--in-place', 'replace the pages, as in a folder that your build makes afresh').conflicts('out'))
    .option('--yes', 'do not ask before replacing pages')
    .option('--seo', 'add JSON-LD with paywall markup, and Open Graph tags')
    .addOption(
      new Option('--base-url <address>', "the site's address, for those tags").argParser(webAddress).implies({ seo: true }),
    )
    .addOption(new Option('--site-name <name>', "the site's name, for those tags").implies({ seo: true }))
    .action(async (paths: string[], { inPlace, ...flags }: SealFlags, command: Command) => {
      if (!flags.out && !inPlace)
        throw new InvalidArgumentError('Say where the sealed pages go, with --out <folder> or --in-place.');
      const { sealFiles, writeSealed } = await import('../../seal/files.ts');
      const files = await sealFiles(paths, { ...flags, client: connect() });
      const items = files.flatMap(({ target, sealed }) => sealed.map((part) => ({ file: target, ...part })));
      if (!files.some(({ gates }) => gates)) throw new Error('No page has a <viewpass-gate>, so nothing was sealed or written.');
      if (inPlace && items.length) await confirm(command, 'Replace the readable lessons in these files? Keep a copy elsewhere.');
      const written = files.filter(({ gates }) => gates || !inPlace);
      written.forEach(writeSealed);
      const summary = `Parts sealed: ${items.length}. Pages written: ${written.length}.`;
      print(command, { pages: written.length, items }, `${table(items, ['file', 'contentId', 'kind'])}\n\n${summary}`);
    });
}
