import type { Command } from 'commander';
import { takesCaptures } from '../input-flags';

export function registerPackets(program: Command): void {
  takesCaptures(program.command('packets')).action(() => {
    throw new Error('This command is not built yet.');
  });
}
