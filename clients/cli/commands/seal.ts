import type { Command } from 'commander';

export function addSealCommands(_program: Command): void {}
