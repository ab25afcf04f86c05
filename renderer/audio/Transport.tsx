import type { JSX } from 'preact';
import { whyNoSound } from '../../dissectors/codec';
import { codecOf } from '../../dissectors/known-codecs';
import { useCommand } from '../commands/handlers';
import { tipOf } from '../commands/keys';
import { Button } from '../controls/Button';
import { IconButton } from '../controls/IconButton';
import { exportFormat, openExport } from '../export/save';
import { selection } from '../state/selection';
import { audibleTrack, isLooping, listenToSelection, playback, playOrPause, toggleLoop } from './player';

function saveSound(): void {
  const extent = selection.value.range ? 'stretch' : 'channel';
  openExport({ extent, format: exportFormat.value === 'amr' ? 'amr' : 'wav' });
}

export function Transport(): JSX.Element {
  useCommand('play', playOrPause);
  useCommand('listen', listenToSelection);
  useCommand('loop', toggleLoop);
  const track = audibleTrack.value;
  const obstacle = track ? whyNoSound(codecOf(track.codec)) : null;
  const isMute = !track || obstacle !== null;
  const isPlaying = playback.value !== null;
  return (
    <>
      <Button
        variant="quiet"
        icon={isPlaying ? 'pause' : 'play'}
        title={obstacle ?? tipOf('play')}
        aria-pressed={isPlaying}
        disabled={isMute}
        onClick={playOrPause}
      >
        {obstacle === null ? `${isPlaying ? 'Pause' : 'Play'} ${track?.name ?? ''}` : `No sound for ${track?.codec}`}
      </Button>
      <IconButton
        icon="loop"
        label={tipOf('loop')}
        aria-pressed={isLooping.value}
        disabled={isMute}
        onClick={toggleLoop}
      />
      <IconButton icon="export" label="Save the sound…" disabled={isMute} onClick={saveSound} />
    </>
  );
}
