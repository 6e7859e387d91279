#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { ViewpassError } from '../js/errors.ts';
import { addContentCommands } from './commands/content.ts';
import { addDevCommand } from './commands/dev.ts';
import { addGrantCommands } from './commands/grants.ts';
import { addIncrementCommands } from './commands/increment.ts';
import { addKeyCommands } from './commands/keys.ts';
import { addMessagingCommands } from './commands/messaging.ts';
import { addPaymentCommands } from './commands/payments.ts';
import { addPlanCommands } from './commands/plans.ts';
import { addReportCommands } from './commands/reports.ts';
import { addSealCommands } from './commands/seal.ts';
import { addSettingsCommands } from './commands/settings.ts';
import { addStaffCommands } from './commands/staff.ts';
import { addStudentCommands } from './commands/students.ts';
import { addTransferCommands } from './commands/transfer.ts';
import { addViewCommands } from './commands/views.ts';

const COMMANDS = [
  addDevCommand,
  addKeyCommands,
  addStaffCommands,
  addViewCommands,
  addStudentCommands,
  addGrantCommands,
  addIncrementCommands,
  addPlanCommands,
  addContentCommands,
  addSettingsCommands,
  addReportCommands,
  addSealCommands,
  addMessagingCommands,
  addPaymentCommands,
  addTransferCommands,
];

const program = new Command('viewpass')
  .description('Lesson metering for course sites. Commands call the service at VIEWPASS_URL with the API key in VIEWPASS_KEY.')
  .option('--json', 'print the result as one line of JSON')
  .configureHelp({ showGlobalOptions: true })
  .addHelpText(
    'after',
    '\nExit codes: 0 done, 1 failed or refused, 2 wrong usage, 3 a view was locked or an audit found differences.',
  )
  .exitOverride();
for (const add of COMMANDS) add(program);

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander prints its own errors, but not those that a command throws.
    if (error instanceof InvalidArgumentError) console.error(`viewpass: ${error.message}`);
    process.exitCode = error.exitCode && 2;
  } else {
    const { message } = error as Error;
    console.error(
      program.opts().json
        ? JSON.stringify({ code: error instanceof ViewpassError ? error.code : 'failed', detail: message })
        : `viewpass: ${message}`,
    );
    process.exitCode = 1;
  }
}
