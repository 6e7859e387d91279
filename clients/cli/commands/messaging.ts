import type { Command } from 'commander';

export function addMessagingCommands(_program: Command): void {}
