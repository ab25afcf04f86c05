// One-click overrides. They amend the profile in force, and hold for the open capture only.
import type { JSX } from 'preact';
import type { LchanOverride, StreamOverride } from '../../correlator/options';
import { amrCodecOf } from '../../dissectors/amr/modes';
import type { CodecName } from '../../dissectors/codec';
import { codecOf } from '../../dissectors/known-codecs';
import { withLchanOverride, withStreamOverride } from '../../engine/profile/edit-profile';
import { KEY_FORM, parseKey } from '../../engine/profile/key';
import type { ChannelOutline, StreamOutline } from '../../engine/timeline/outline';
import { Button } from '../controls/Button';
import { Facts } from '../controls/Facts';
import { Segmented } from '../controls/Segmented';
import { capture } from '../state/capture';
import { notify, notifyError } from '../state/notices';
import { profileText, savedProfile, tryProfile } from '../state/opening';
import { selectedChannel } from '../state/selection';

/** The most modes that an active codec set can have (TS 45.009 §3.4). */
const LARGEST_CODEC_SET = 4;

const DIRECTIONS = [
  { value: 'uplink', label: 'Uplink' },
  { value: 'downlink', label: 'Downlink' },
] as const;
const PACKINGS = [
  { value: 'octet-aligned', label: 'Octet-aligned' },
  { value: 'bandwidth-efficient', label: 'Bandwidth-efficient' },
] as const;
const OPPOSITE = { uplink: 'downlink', downlink: 'uplink' } as const;

function correct(edit: (profile: string) => string): void {
  Promise.resolve(profileText.peek()).then(edit).then(tryProfile).catch(notifyError);
}

function withStream(profile: string, { source, destination }: StreamOutline, change: StreamOverride): string {
  return withStreamOverride(profile, { source, destination, ...change });
}

function withLchan(profile: string, channel: ChannelOutline, change: LchanOverride): string {
  const { arfcn, trx, timeslot, subchannel } = channel;
  const place = Object.entries({ arfcn, trx, timeslot, subchannel }).filter(([, value]) => value !== null);
  return withLchanOverride(profile, { ...Object.fromEntries(place), ...change });
}

function streamsOf(channel: string | null): StreamOutline[] {
  return capture.value?.streams.filter((stream) => stream.channel === channel) ?? [];
}

function StreamCorrections({ stream }: { stream: StreamOutline }): JSX.Element {
  const direction = capture.value?.tracks[stream.track ?? -1]?.direction;
  const reverse = streamsOf(stream.channel).find(
    ({ source, destination }) => source === stream.destination && destination === stream.source,
  );
  const setDirection = (chosen: 'uplink' | 'downlink'): void =>
    correct((profile) => {
      const edited = withStream(profile, stream, { direction: chosen });
      return reverse ? withStream(edited, reverse, { direction: OPPOSITE[chosen] }) : edited;
    });
  return (
    <div class="stream-corrections">
      <p class="muted">
        {stream.source} → {stream.destination}
      </p>
      <Segmented<'uplink' | 'downlink' | undefined>
        label="Direction"
        options={DIRECTIONS}
        value={direction === 'unknown' ? undefined : direction}
        onChange={(chosen) => chosen && setDirection(chosen)}
      />
      {stream.transport === 'rtp' && stream.packing !== null && (
        <Segmented<StreamOutline['packing']>
          label="Packing"
          options={PACKINGS}
          value={stream.packing}
          onChange={(packing) => packing && correct((profile) => withStream(profile, stream, { packing }))}
        />
      )}
    </div>
  );
}

function CodecSet({ channel, codec }: { channel: ChannelOutline; codec: CodecName }): JSX.Element {
  const { modeNames } = codecOf(codec);
  const modes = channel.codecSet.map((rate) => modeNames.indexOf(String(rate)));
  const isOnAir = channel.timeslot !== null;
  const toggle = (mode: number): void => {
    const codecSet = modes.includes(mode) ? modes.filter((other) => other !== mode) : [...modes, mode].sort();
    if (codecSet.length === 0) return notify('A codec set needs a mode. Add the right one first.');
    if (isOnAir && codecSet.length > LARGEST_CODEC_SET)
      return notify('A codec set has four modes at most. Remove one first.');
    correct((profile) =>
      isOnAir
        ? withLchan(profile, channel, { codecSet })
        : streamsOf(channel.id).reduce(
            (edited, stream) => withStream(edited, stream, { codec: amrCodecOf(codec)?.name, codecSet }),
            profile,
          ),
    );
  };
  return (
    <div class="segmented" role="group" aria-label="Codec set">
      {modeNames.map((name, mode) => (
        <button
          key={name}
          type="button"
          role="checkbox"
          aria-checked={modes.includes(mode)}
          onClick={() => toggle(mode)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

export function KeyForm(): JSX.Element | null {
  const channel = selectedChannel.value;
  if (!channel) return null;
  const submit = (event: Event): void => {
    event.preventDefault();
    const cipher = parseKey(String(new FormData(event.currentTarget as HTMLFormElement).get('key')).trim());
    if (cipher) correct((profile) => withLchan(profile, channel, { cipher }));
    else notify(`A key is ${KEY_FORM}.`);
  };
  return (
    <form class="key-form" onSubmit={submit}>
      <input
        class="text-input"
        name="key"
        aria-label="Cipher key"
        placeholder="A5/3:0123456789abcdef"
        autocomplete="off"
        spellcheck={false}
      />
      <Button type="submit">Decipher</Button>
    </form>
  );
}

export function Corrections(): JSX.Element | null {
  const channel = selectedChannel.value;
  const outline = capture.value;
  if (!channel || !outline) return null;
  const tracks = channel.tracks.map((id) => outline.tracks[id]);
  const nameOf = ({ track }: StreamOutline): string => outline.tracks[track ?? -1]?.name ?? 'Stream';
  const flows = new Map(streamsOf(channel.id).map((stream) => [`${stream.source} ${stream.destination}`, stream]));
  return (
    <div class="corrections">
      <Facts
        facts={[
          ['Codec set', codecOf(tracks[0].codec).isAdaptive && <CodecSet channel={channel} codec={tracks[0].codec} />],
          ['Key', tracks.some(({ tap }) => tap === 'air') && <KeyForm />],
          ...[...flows.values()].map((stream) => [nameOf(stream), <StreamCorrections stream={stream} />] as const),
        ]}
      />
      {profileText.value !== savedProfile.value && (
        <p class="muted">
          Corrections hold for this capture. To keep them, apply the profile.{' '}
          <button type="button" class="link" onClick={() => correct(() => savedProfile.peek())}>
            Undo them
          </button>
        </p>
      )}
    </div>
  );
}
