import { describe, expect, test } from 'vitest';
import { VoiceType } from '../../dissectors/events';
import { move, omit } from '../../samples/builder/faults';
import { findingsOf } from '../testing/analyse';
import { BTS, EventFeed, framesOf } from '../testing/event-feed';

// SID_FIRST at 30; updates at 33, 41, 49, 57, 65 and 73; speech again at 80.
const SCRIPT = 'talk 30, pause 50, talk 30, pause 6';

function edited(edit) {
  const frames = framesOf(SCRIPT);
  edit(frames);
  return frames;
}

describe('MODE MODIFY', () => {
  const multiRate = { codecSet: [7], startIndex: 0 };
  const call = (answer) =>
    new EventFeed()
      .activate([2])
      .rsl(99, 'modify', { multiRate })
      .rsl(100, answer)
      .rtp(0, [...framesOf('talk 110', 2), ...framesOf('talk 110', 7)]);

  test('changes the codec set at its acknowledgement', () => {
    expect(findingsOf(call('modify-ack').analyse())).toEqual([]);
  });

  test('changes nothing if it is refused', () => {
    expect(findingsOf(call('modify-nack').analyse())).toEqual(['mode-not-in-set error uplink rtp']);
  });

  test('turns a signalling channel into a call, with its DTX flags', () => {
    const { channels } = new EventFeed()
      .rsl(-50, 'activate', { mode: { dtxUplink: false, dtxDownlink: false, use: 'signalling' } })
      .rsl(-9, 'modify', { mode: { dtxUplink: true, dtxDownlink: false, use: 'amr' }, multiRate })
      .rsl(-8, 'modify-ack')
      .rsl(-2, 'connect-ack', { endpoint: BTS })
      .rtp(0, framesOf(SCRIPT, 7))
      .analyse();
    expect(channels).toMatchObject([
      { codecSet: [7], codecSetInferred: false, dtxAllowed: { uplink: true, downlink: false } },
    ]);
  });
});

test('any cadence is allowed just after a handover, but not later', () => {
  const early = framesOf('pause 60, talk 10');
  early[4] = early[5] = early[3];
  const analyse = (isHandover) => findingsOf(new EventFeed().activate([2], { isHandover }).rtp(0, early).analyse());
  expect(analyse(true)).toEqual([]);
  expect(analyse(false)).toContain('sid-update-period warning uplink rtp');

  move(43, 41)(early);
  expect(analyse(true)).toEqual(['sid-update-period warning uplink rtp']);
});

test('a new SSRC continues the track, with the state unknown', () => {
  const analysis = new EventFeed().activate([2]).rtp(0, framesOf('talk 40'), 1).rtp(70, framesOf(SCRIPT), 2).analyse();
  expect(analysis.streams.map(({ ssrc }) => ssrc)).toEqual([1, 2]);
  expect(analysis.tracks.map((track) => track.counts().speech)).toEqual([100]);
  expect(findingsOf(analysis)).toEqual([]);
});

describe('GSMTAP', () => {
  test('an assignment gives the codec set', () => {
    const analysis = new EventFeed().assignment([0, 4]).voice(framesOf(SCRIPT)).analyse();
    expect(analysis.channels).toMatchObject([{ codecSet: [0, 4], codecSetInferred: false }]);
    expect(findingsOf(analysis)).toEqual(['mode-not-in-set error uplink phy']);
  });

  test('a FACCH block explains a displaced update', () => {
    const feed = () => new EventFeed().voice(edited(move(49, 50)));
    expect(findingsOf(feed().analyse())).toEqual(['sid-update-period warning uplink phy']);
    expect(findingsOf(feed().control('facch', 49).analyse())).toEqual([]);
  });

  test('SACCH blocks tell a fade from missing updates', () => {
    const feed = () => new EventFeed().voice(edited(omit(49, 57)));
    expect(findingsOf(feed().control('sacch', 14, 38, 62, 86).analyse())).toEqual([
      'sid-update-missing warning uplink phy',
    ]);
    expect(findingsOf(feed().control('sacch', 14, 38, 86).analyse())).toEqual(['radio-loss info uplink phy']);
  });

  test('ONSET is demanded of voice frames only if their source reports it', () => {
    const feed = () => new EventFeed().voice(framesOf(SCRIPT));
    expect(findingsOf(feed().analyse())).toEqual([]);
    expect(findingsOf(feed().voiceFrame(0, VoiceType.Onset).analyse())).toEqual(['onset-missing warning uplink phy']);
  });

  test('voice frames of the half-rate DTX types are counted', () => {
    const frames = framesOf('talk 10, pause 1, talk 10, pause 12, talk 10', 2, 'half');
    omit(10, 21)(frames);
    const analysis = new EventFeed({ timeslot: 2, subchannel: 0, rate: 'half' })
      .voiceFrame(0, VoiceType.Onset)
      .voiceFrame(10, VoiceType.SidFirstP1)
      .voiceFrame(11, VoiceType.SidFirstInh)
      .voiceFrame(21, VoiceType.SidFirstP1)
      .voiceFrame(22, VoiceType.SidFirstP2)
      .voiceFrame(33, VoiceType.SidUpdateInh)
      .voice(frames)
      .analyse();
    expect(analysis.tracks[0].counts()).toEqual({
      speech: 30,
      onset: 1,
      sid_first_inh: 1,
      sid_first_p1: 1,
      sid_first_p2: 1,
      sid_update: 1,
      sid_update_inh: 1,
    });
    expect(findingsOf(analysis)).toEqual([]);
  });
});
