import { type Command, InvalidArgumentError, Option } from 'commander';
import { KEY_FORM } from '../engine/profile/key';
import { filesNamedBy } from './file-patterns';

export type { InputFlags } from '../host/analysis-options';

/** Gives a command the captures as its argument, and the flags that say how to analyse them. */
export function takesCaptures(command: Command): Command {
  return takesProfile(command).argument(
    '<FILE...>',
    'pcap, pcapng or gr-gsm burst files and BTS logs, plain or compressed; - is standard input',
    collectFiles,
  );
}

/** The parser for an argument or flag that takes any number of files. */
export function collectFiles(word: string, before: readonly string[] = []): string[] {
  return [...before, ...filesNamedBy(word)];
}

export function takesProfile(command: Command): Command {
  return command
    .option('--profile <FILE>', 'severities, tolerances and overrides, as JSON')
    .option('--key <CIPHER:HEX>', `decipher your own call: ${KEY_FORM}`);
}

export interface IdentityFlags {
  readonly identities?: 'show' | 'mask';
}

export function identitiesOption(usually: string): Option {
  const description = `show or mask IMSI, TMSI, IMEI and numbers (default: ${usually})`;
  return new Option('--identities <HOW>', description).choices(['show', 'mask']);
}

export function tapOption(description: string): Option {
  return new Option('--tap <TAP>', description).choices(['air', 'phy', 'rtp']);
}

export function directionOption(description: string): Option {
  return new Option('--direction <WAY>', description).choices(['uplink', 'downlink', 'unknown']);
}

/** Makes a parser for a flag's value. */
export function numberThat(isValid: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    if (text.trim() !== '' && isValid(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It takes ${expected}.`);
  };
}

export const parseCount = numberThat((value) => Number.isInteger(value) && value >= 1, 'a whole number from 1');
