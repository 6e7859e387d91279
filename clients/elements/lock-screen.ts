import { h, icon } from './dom.ts';
import { offers } from './offers.ts';
import { nextIncrementText, panel } from './panels.ts';
import type { Allowance } from './session.ts';
import { t } from './text.ts';

/** What a student without views sees. `message` is the site owner's own wording. */
export function lockScreen(message: string | undefined, allowance: Allowance): HTMLElement {
  const next = nextIncrementText(allowance);
  return panel(
    'warn',
    'lock',
    t('locked.title'),
    message,
    next && h('p', { class: 'chip large' }, icon('calendar'), next),
    offers(),
  );
}
