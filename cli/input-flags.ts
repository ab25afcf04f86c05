import type { Command } from 'commander';
import { KEY_FORM } from '../engine/profile/key';

export interface InputFlags {
  readonly profile?: string;
  readonly key?: string;
}

/** Gives a command the captures as its argument, and the flags that say how to analyse them. */
export function takesCaptures(command: Command): Command {
  return command
    .argument('<FILE...>', 'pcap, pcapng or gr-gsm burst files, plain or compressed; - is standard input')
    .option('--profile <FILE>', 'severities, tolerances and overrides, as JSON')
    .option('--key <CIPHER:HEX>', `decipher your own call: ${KEY_FORM}`);
}
