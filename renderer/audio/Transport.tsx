import type { JSX } from 'preact';
import { nameOfTrack } from '../../engine/drawing/names';
import { runCommand, useCommand } from '../commands/handlers';
import { tipOf } from '../commands/keys';
import { Button } from '../controls/Button';
import { IconButton } from '../controls/IconButton';
import { exportFormat } from '../export/save';
import { audibleTrack, isLooping, listenToSelection, playback, playOrPause, toggleLoop } from './player';

function saveSound(): void {
  if (exportFormat.value !== 'amr') exportFormat.value = 'wav';
  runCommand('export');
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
        {isPlaying ? 'Pause' : 'Play'} {track && nameOfTrack(track)}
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
