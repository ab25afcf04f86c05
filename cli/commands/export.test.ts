import {
  copyFileSync,
  linkSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { samplePath } from '../../capture/testing/captures';
import { registerExport } from './export';

const SAMPLE = samplePath('bursts-ahs-faults');
let folder: string;
let errorOutput: string;
const inFolder = (name: string) => join(folder, name);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'dtxscope-export-'));
  errorOutput = '';
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((errorOutput += text)));
});

afterEach(() => {
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

function runExport(...args: string[]) {
  const program = new Command().exitOverride();
  registerExport(program);
  return program.parseAsync(['export', ...args], { from: 'user' });
}

test.each([
  ['html', '<!doctype html>'],
  ['PCAPNG', '\n\r\r\n'],
  ['csv', 'rule,'],
  ['svg', '<svg'],
  ['msc', 'msc {'],
  ['wav', 'RIFF'],
  ['amr', '#!AMR\n'],
])('the extension .%s chooses the format', async (extension, start) => {
  await runExport(SAMPLE, '--finding', 'onset-missing', '-o', inFolder(`out.${extension}`));
  expect(readFileSync(inFolder(`out.${extension}`), 'latin1').slice(0, start.length)).toBe(start);
  expect(readdirSync(folder)).toEqual([`out.${extension}`]);
});

test('another extension, and a flag that the format would ignore, are refused', async () => {
  await expect(runExport(SAMPLE, '-o', inFolder('out.pdf'))).rejects.toThrow('must end in one of .html .pcapng');
  await expect(runExport(SAMPLE, '--from', '2', '-o', inFolder('out.csv'))).rejects.toThrow('--from applies only');
  expect(readdirSync(folder)).toEqual([]);
});

test('a key in the exported capture is warned of', async () => {
  await runExport(samplePath('ciphered'), '-o', inFolder('out.pcapng'));
  expect(errorOutput).toMatch(/warning:.*holds a cipher key/);
});

test('an input is never written over, whatever name it goes by', async () => {
  const input = inFolder('call.pcapng');
  copyFileSync(SAMPLE, input);
  linkSync(input, inFolder('hard.pcapng'));
  // Windows lets only an administrator link to a file, but anyone to a folder.
  symlinkSync(folder, inFolder('linked'), 'junction');
  const names = ['call.pcapng', 'hard.pcapng', join('linked', 'call.pcapng')];
  if (process.platform !== 'win32') {
    symlinkSync(input, inFolder('soft.html'));
    names.push('soft.html');
  }

  for (const name of names)
    await expect(runExport(SAMPLE, input, '-o', inFolder(name))).rejects.toThrow('never written over');
  expect(readFileSync(input).equals(readFileSync(SAMPLE))).toBe(true);
});

test('a full disk leaves no half-written file, and the old one as it was', async () => {
  writeFileSync(inFolder('report.html'), 'old');
  const handle = await open(inFolder('report.html'));
  const prototype: FileHandle = Object.getPrototypeOf(handle);
  await handle.close();
  const full = Object.assign(new Error('no space left on device'), { code: 'ENOSPC', errno: 0 });
  vi.spyOn(prototype, 'appendFile')
    .mockRejectedValue(full)
    .mockImplementationOnce(function (this: FileHandle, data) {
      return this.writeFile(data);
    });

  await expect(runExport(SAMPLE, '-o', inFolder('report.html'))).rejects.toThrow(
    'no space left on device. Nothing was saved.',
  );
  expect(readdirSync(folder)).toEqual(['report.html']);
  expect(readFileSync(inFolder('report.html'), 'utf8')).toBe('old');
});

test('a folder that does not exist is named', async () => {
  await expect(runExport(SAMPLE, '-o', inFolder('missing/out.csv'))).rejects.toThrow(
    'out.csv cannot be written: no such file',
  );
});
