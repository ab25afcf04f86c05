import type { Command } from 'commander';
import { takesCaptures } from '../input-flags';

export function registerExport(program: Command): void {
  takesCaptures(program.command('export')).action(() => {
    throw new Error('This command is not built yet.');
  });
}
