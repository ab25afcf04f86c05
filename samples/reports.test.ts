// A change of verdict shows as a diff in reports/. If it is meant, run: npx vitest run samples/reports --update
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { memorySource } from '../capture/memory-source';
import { DEFAULT_OPTIONS } from '../correlator/options';
import { analyzeCapture } from '../engine/open-capture';
import { reportOf } from '../engine/report/report';
import { reportLines } from '../engine/report/report-text';
import samples from './index.json';

const files = samples.map(({ file }) => file);
const reportName = (file: string) => file.replace(/\..*/, '.txt');

it.each(files)('%s gives the report that is checked in', async (file) => {
  const source = memorySource(file, readFileSync(new URL(file, import.meta.url)));
  const report = reportOf(await analyzeCapture([source], DEFAULT_OPTIONS));
  const lines = [...reportLines(report, { colour: false, width: 120 }, true), ...report.warnings];
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`reports/${reportName(file)}`);
});

it('has a report for each capture here, and no other', () => {
  const captures = readdirSync(new URL('.', import.meta.url)).filter((name) => /\.(gz|pcap|pcapng)$/.test(name));
  expect(readdirSync(new URL('reports', import.meta.url)).sort()).toEqual(captures.map(reportName).sort());
});
