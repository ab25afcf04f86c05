import { onCommand } from '../commands/handlers';
import { isFollowing, openDialog, showPresent } from '../state/view';
import { saveLive, stopLive } from './session';

export function handleLiveCommands(): void {
  onCommand('start-live', () => (openDialog.value = 'live'));
  onCommand('stop-live', stopLive);
  onCommand('save-live', saveLive);
  onCommand('follow-live', () => (isFollowing.peek() ? (isFollowing.value = false) : showPresent()));
}
