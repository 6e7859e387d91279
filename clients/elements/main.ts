import { Badge } from './badge.ts';
import { Gate } from './gate.ts';
import { Library } from './library.ts';
import { Meter } from './meter.ts';
import { announceChange, refresh, startOver } from './session.ts';
import { type Settings, settings } from './settings.ts';

const Viewpass = {
  /** Changes the settings and draws every element afresh. */
  configure(changes: Partial<Settings>): void {
    Object.assign(settings, changes, { strings: { ...settings.strings, ...changes.strings } });
    startOver();
  },
  /** For when the site has changed something itself, such as granting views. */
  refresh(): void {
    refresh();
    announceChange();
  },
};

declare global {
  interface Window {
    Viewpass: typeof Viewpass;
  }
}

// A page may well include the script twice.
if (!customElements.get('viewpass-gate')) {
  window.Viewpass = Viewpass;
  for (const [name, element] of Object.entries({ gate: Gate, meter: Meter, badge: Badge, library: Library }))
    customElements.define(`viewpass-${name}`, element);
}
