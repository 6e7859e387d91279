import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { synthesize } from '../support/stack.js';
import { capacity } from './capacity.js';
import { coldGate, gateByOpened, gateOverHttp, warmGate } from './gate.js';
import { job } from './job.js';
import { large } from './large.js';
import { TIME_ZONE } from './rig.js';

const PARTS = { gate: warmGate, cold: coldGate, job, opened: gateByOpened, http: gateOverHttp, large, capacity };
const TARGETS = { gateOverFloor: 1.2, gateOverPeer: 0.75, coldOverFloor: 1.3, jobOverFloor: 1.5, jobMemoryGrowth: 1.2 };

const { values, positionals } = parseArgs({ options: { json: { type: 'boolean' } }, allowPositionals: true });
const parts = positionals.length ? positionals : ['gate', 'cold', 'job'];
if (!parts.every((name) => Object.hasOwn(PARTS, name))) throw new Error(`Choose from: ${Object.keys(PARTS).join(', ')}.`);

const stack = await synthesize({ sender: 'hello@example.com', timeZone: TIME_ZONE });
const results = {};
try {
  for (const name of parts) {
    console.error(`Measuring ${name}…`);
    Object.assign(results, await PARTS[name](stack));
  }
} finally {
  rmSync(stack.folder, { recursive: true, force: true });
}

const rounded = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(4)) : value);
const report = { ...results, machine: `${cpus().length} × ${cpus()[0].model}, Node ${process.version}` };
console.log(JSON.stringify(report, rounded, values.json ? undefined : 2));
for (const [key, target] of Object.entries(TARGETS)) {
  if (!values.json && key in results)
    console.log(`${key} ${results[key].toFixed(2)}: ${results[key] <= target ? 'meets' : 'misses'} the target of ${target}`);
}
