import { expect, test } from 'vitest';
import { open, textOf } from '../../correlator/logs/testing/logs';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { Source } from '../../samples/builder/call';
import { buildLadder } from './build';

const SCRIPT = 'talk 30, pause 14, talk 30, pause 14, talk 9';

/** The arrows of the phy lane around the first pause's end; those that are only inferred in brackets. */
async function primitives(direction: string, sources: Source[], isKept: (text: string) => boolean = () => true) {
  const frames = buildFrames([{ rate: 'full', uplink: SCRIPT, downlink: SCRIPT, sources }]);
  const { analysis } = await open({ call: toPcap(frames.filter((frame) => !textOf(frame) || isKept(textOf(frame)!))) });
  const track = analysis.tracks.find((each) => each.direction === direction && each.tap === 'rtp')!;
  const subject = { track: track.id, from: track.clock.timeOf(43), to: track.clock.timeOf(46) };
  const { rows } = buildLadder({ ...analysis, timestamps: new Map() }, { subject, mostRows: 50 });
  return rows
    .flatMap((row) => (row.type === 'step' ? row.observed : []))
    .filter(({ lane }) => lane === 'phy')
    .map(({ label, detail, observed }) =>
      (observed ? `${label} ${detail}` : `(${label} ${detail})`).replace(/ \(N[^)]*\)/, ''),
    );
}

test.each([[['rsl', 'log', 'rtp']], [['rsl', 'trxd', 'log', 'rtp']]] as Source[][][])(
  'logged primitives are observed: %s',
  async (sources) => {
    expect((await primitives('uplink', sources)).join()).toContain('PH-DATA.ind Amr_Onset,PH-DATA.ind Amr');
    expect((await primitives('downlink', sources)).join()).toContain(
      'DTX ONSET → ONSET (SPEECH),DTX Complete → Voice,PH-DATA.req Amr_Onset,PH-DATA.req Amr,(PH-RTS.ind ),(PH-DATA.req Amr)',
    );
  },
);

test('what the log has no line for is inferred from RTP', async () => {
  const arrows = await primitives('uplink', ['rsl', 'log', 'rtp'], (text) => text.includes('DTX:'));
  expect(arrows.join()).toContain('PH-DATA.ind Amr_Onset,(PH-DATA.ind Amr)');
});
