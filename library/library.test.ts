// `npm run check:installs` runs the manual's example against the installed package.
import { expect, it } from 'vitest';
import { samplePath } from '../capture/testing/captures';
import { analyze, LiveError, watch } from './index';

const FAULTY = samplePath('bursts-ahs-faults');

it('gives the report as plain data, and rejects what cannot be read', async () => {
  const report = await analyze([FAULTY]);
  expect(report.findings.map(({ rule }) => rule)).toContain('sid-update-missing');
  expect(JSON.parse(JSON.stringify(report))).toStrictEqual(report);
  await expect(analyze(['no-such.pcap'])).rejects.toThrow(/no-such.pcap cannot be read/);
  await expect(analyze([7])).rejects.toThrow(/takes the paths/);
});

it('watches until the signal, and ends with the report', async () => {
  const stop = new AbortController();
  const events = [];
  for await (const event of watch({ kind: 'file', path: FAULTY }, { signal: stop.signal })) {
    events.push(event);
    stop.abort();
  }
  expect(events[0].event).toBe('finding');
  expect(events.at(-1).report.findings).toEqual((await analyze(FAULTY)).findings);
});

it('stops when the loop is left, and throws the failure of a source', async () => {
  const events = watch({ kind: 'file', path: FAULTY });
  await events.next();
  expect(await events.return()).toEqual({ done: true, value: undefined });
  await expect(watch({ kind: 'file', path: 'no-such.pcap' }).next()).rejects.toBeInstanceOf(LiveError);
});
