import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { version } from '../package.json';
import { registerAnalyze } from './commands/analyze';
import { registerCalls } from './commands/calls';
import { registerCompare } from './commands/compare';
import { registerExport } from './commands/export';
import { registerFrames } from './commands/frames';
import { registerPackets } from './commands/packets';
import { registerWatch } from './commands/watch';
import { offerSecondCore } from './decoding/second-core';
import { collectFiles } from './flags';
import { endOutput, ExitCode, fail } from './terminal';

const EXAMPLES = `
Examples:
  dtxscope call.pcap                          open the window
  dtxscope analyze site.pcap                  causes, channels and findings
  dtxscope calls site.pcap --find 07700900622 one call and its causes
  dtxscope analyze air.pcap abis.pcap --json  two captures of one call, for a script
  dtxscope watch ssh://root@bts1              findings as they happen
  dtxscope help analyze                       more on a command`;

/** Short flags may be run together, as in `-nr`. */
const TSHARK_FLAG = /^-n?[rYTVw]/;

const program = new Command('dtxscope')
  .description('Finds DTX faults in GSM captures. Without a command, it opens the window.')
  .usage('[command] [options] [FILE...]')
  .version(version, '--version')
  .argument('[FILE...]', 'captures to open, merged by time', collectFiles)
  .helpCommand(true)
  .enablePositionalOptions()
  .exitOverride()
  .addHelpText('after', EXAMPLES)
  .action(showWindow);

async function showWindow(files: string[]): Promise<void> {
  if (files.length > 0 && !existsSync(files[0])) {
    const { nearest } = await import('../engine/nearest');
    const names = program.commands.map((command) => command.name());
    const meant = nearest(files[0], names);
    if (meant) throw new Error(`${files[0]} is no command and no file. Did you mean ${meant}?`);
  }
  const { openWindow } = await import('../backend/open-window');
  await openWindow(files);
}

for (const register of [
  registerAnalyze,
  registerCalls,
  registerCompare,
  registerWatch,
  registerFrames,
  registerPackets,
  registerExport,
])
  register(program);

offerSecondCore();

process.stdout.on('error', endOutput);
// With nobody left to read warnings, the results are still wanted.
process.stderr.on('error', () => {});

/** `-r FILE` alone opens the window, as with Wireshark. With tshark's further flags it lists packets, as tshark does. */
function withWiresharkHabits([node, script, ...words]: readonly string[]): string[] {
  const namesCommand =
    words[0] === 'help' ||
    program.commands.some((command) => [command.name(), ...command.aliases()].includes(words[0]));
  if (namesCommand || !words.some((word) => TSHARK_FLAG.test(word))) return [node, script, ...words];
  return words.length === 2 && words[0] === '-r' ? [node, script, words[1]] : [node, script, 'packets', ...words];
}

// Left to itself, Commander would miscount the arguments where an installer's Electron runs this as Node.
program.parseAsync(withWiresharkHabits(process.argv)).catch((error: unknown) => {
  // Commander has printed its own message, or the help.
  if (!(error instanceof CommanderError)) fail(error);
  else if (error.exitCode !== 0) process.exitCode = ExitCode.Failure;
});
