import type { JSX } from 'preact';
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
  const isPlaying = playback.value !== null;
  return (
    <>
      <Button
        variant="quiet"
        icon={isPlaying ? 'pause' : 'play'}
        title={tipOf('play')}
        aria-pressed={isPlaying}
        disabled={!track}
        onClick={playOrPause}
      >
        {isPlaying ? 'Pause' : 'Play'} {track?.name}
      </Button>
      <IconButton
        icon="loop"
        label={tipOf('loop')}
        aria-pressed={isLooping.value}
        disabled={!track}
        onClick={toggleLoop}
      />
      <IconButton icon="export" label="Save the sound…" disabled={!track} onClick={saveSound} />
    </>
  );
}
