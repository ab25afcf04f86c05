import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { MIB } from '../../capture/limits';
import { pcapngOf, pipeOf, read, sampleBytes } from '../../capture/testing/captures';
import { DEFAULT_OPTIONS } from '../../correlator/options';
import { LiveCapture } from '../../engine/live-capture';
import { reportOfFile } from '../../engine/testing/pieces';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import { alter, lose } from '../../samples/builder/faults';
import { CallSaver } from './call-saver';
import { PacketHistory } from './packet-history';

const scratch = mkdtempSync(join(tmpdir(), 'dtxscope-saver-'));
afterAll(() => rmSync(scratch, { recursive: true }));
const essence = ({ rule, severity, direction, blame, message }) => ({ rule, severity, direction, blame, message });
const call = { rate: 'full', uplink: 'talk 30, pause 30, talk 30', downlink: 'talk 90' } as const;
const faults = { mobile: alter(60, { leadIn: 'none' }) };

async function saveCalls(bytes: Uint8Array, folder = mkdtempSync(join(scratch, 'calls-'))) {
  const saver = new CallSaver(folder, DEFAULT_OPTIONS.ports);
  const saved = [];
  const live = new LiveCapture(DEFAULT_OPTIONS, {
    onEvent() {},
    observer: saver,
    onCallEnded(ended) {
      if (ended.findings.length > 0)
        saved.push({ ...saver.save(ended, live.epoch), findings: ended.findings.map(essence) });
    },
  });
  await live.read(pipeOf(bytes, 65_536));
  saver.dispose();
  return Promise.all(saved.map(async (each) => ({ ...each, again: await reportOfFile(readFileSync(each.path)) })));
}

it('saves one call, with its key and the set-up of a link that came up an hour before', async () => {
  const cipher = { algorithm: 1, key: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) };
  const start = 3600 * 50;
  const calls = [call, { ...call, start: 60_000 }, { ...call, start, cipher, faults }, { ...call, start, timeslot: 3 }];
  const [saved, ...others] = await saveCalls(toPcap(buildFrames(calls)));
  expect(others).toEqual([]);
  expect(saved).toMatchObject({
    holdsKeys: true,
    holdsIdentities: false,
    complete: true,
    findings: [{ rule: 'onset-missing' }],
  });
  expect(saved.again.findings.map(essence)).toEqual(saved.findings);
  expect(saved.again.channels).toMatchObject([{ trx: 1, timeslot: 2, arfcn: 12, cipher: 'A5/1' }]);
});

it.each(['afs-faults', 'bursts-ahs-faults', 'virtual'])('gives the findings of %s again', async (name) => {
  const saved = await saveCalls(sampleBytes(name));
  expect(saved.length).toBeGreaterThan(0);
  for (const { again, findings } of saved)
    expect(again.findings.map(essence)).toEqual(expect.arrayContaining(findings));
});

it('keeps the drops that clear the transport of a loss', async () => {
  const frames = buildFrames([{ rate: 'full', uplink: 'talk 90', sources: ['rtp'], faults: { uplinkRtp: lose(40) } }]);
  const { packets } = await read(toPcap(frames));
  const [saved] = await saveCalls(pcapngOf(packets.with(40, { ...packets[40], droppedBefore: 1 })));
  expect(saved).toMatchObject({ holdsKeys: false, findings: [{ blame: 'capture' }] });
  expect(saved.again.findings.map(essence)).toEqual(saved.findings);
});

it('overwrites nothing, and refuses at once a folder that cannot be made', async () => {
  const folder = mkdtempSync(join(scratch, 'twice-'));
  const bytes = toPcap(buildFrames([{ ...call, faults }]));
  const [{ path }] = await saveCalls(bytes, folder);
  writeFileSync(path, 'mine');
  await saveCalls(bytes, folder);
  expect([readdirSync(folder).length, readFileSync(path, 'utf8')]).toEqual([2, 'mine']);
  expect(() => new CallSaver(join(path, 'below'), DEFAULT_OPTIONS.ports)).toThrow(/cannot be saved in/);
});

it('keeps the latest packets within its limit, and knows which have gone', () => {
  const history = new PacketHistory(4 * MIB);
  const packet = { linkType: 1, bytes: new Uint8Array(1024), start: 0, end: 1024, originalLength: 1024, file: 0 };
  for (let number = 1; number <= 12_000; number++) history.add({ ...packet, number, time: number }, 0);
  const numbers = Array.from(history.since(1, 0), ({ number }) => number);
  expect([numbers[0], numbers.at(-1)]).toEqual([history.forgottenNumber + 1, 12_000]);
  expect(numbers.length).toBe(12_000 - history.forgottenNumber);
  expect(numbers.length).toBeLessThan(6 * 1024);
  history.dispose();
});
