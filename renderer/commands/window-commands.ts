import { compareWith } from '../state/other-capture';
import { host } from '../host/host';
import { listedFindings } from '../state/finding-list';
import { shownChannels } from '../state/narrowing';
import { closeCapture, mayCloseCapture, openFiles, savedProfile } from '../state/opening';
import { page } from '../state/page';
import { selectChannel, selectedChannel, selectedFinding, selectFinding, selection } from '../state/selection';
import { openDialog, themeChoice, timeFormat } from '../state/view';
import { onCommand } from './handlers';

type Step = 1 | -1;

/** The neighbour of an index in a ring. With no index, the first going forwards and the last going back. */
function neighbour(index: number, step: Step, count: number): number {
  if (index < 0) return step > 0 ? 0 : count - 1;
  return (index + step + count) % count;
}

function stepFinding(step: Step): void {
  const listed = listedFindings.peek();
  const current = listed.indexOf(selection.peek().finding ?? -1);
  const onChannel = current < 0 ? selectedChannel.peek()?.findings.find((id) => listed.includes(id)) : undefined;
  selectFinding(onChannel ?? listed[neighbour(current, step, listed.length)]);
}

function stepOccurrence(step: Step): void {
  const finding = selectedFinding.peek();
  if (finding) selectFinding(finding.id, neighbour(selection.peek().occurrence, step, finding.count));
}

function stepChannel(step: Step): void {
  const channels = shownChannels.peek();
  const current = channels.findIndex((channel) => channel === selectedChannel.peek());
  if (channels.length > 0) selectChannel(channels[neighbour(current, step, channels.length)].id);
}

function stepPane(step: Step): void {
  const panes = [...document.querySelectorAll<HTMLElement>('[data-pane]')].filter((pane) => pane.offsetParent);
  const current = panes.findIndex((pane) => pane.contains(document.activeElement));
  const pane = panes[neighbour(current, step, panes.length)];
  if (!pane) return;
  (pane.querySelector<HTMLElement>('[tabindex="0"]:not([role=tab], [role=separator])') ?? pane).focus();
}

/** Gives behaviour to the commands that belong to no single view. */
export function handleWindowCommands(): void {
  onCommand('open', () => openFiles(host.chooseCaptures()));
  onCommand('close', async () => (await mayCloseCapture()) && closeCapture());
  onCommand('compare', async () => compareWith(await host.chooseCaptures(), savedProfile.peek()));
  onCommand('show-overview', () => (page.value = 'overview'));
  onCommand('export', () => (openDialog.value = 'export'));
  onCommand('edit-profile', () => (openDialog.value = 'profile'));
  onCommand('shortcuts', () => (openDialog.value = 'shortcuts'));
  if (host.hasNativeMenu) onCommand('open-menu', host.openNativeMenu);
  for (const way of ['next', 'previous'] as const) {
    const step = way === 'next' ? 1 : -1;
    onCommand(`${way}-finding`, () => stepFinding(step));
    onCommand(`${way}-occurrence`, () => stepOccurrence(step));
    onCommand(`${way}-channel`, () => stepChannel(step));
    onCommand(`${way}-pane`, () => stepPane(step));
  }
  for (const format of ['relative', 'utc', 'frame'] as const)
    onCommand(`time-${format}`, () => (timeFormat.value = format));
  for (const choice of ['system', 'light', 'dark'] as const)
    onCommand(`theme-${choice}`, () => (themeChoice.value = choice));
}
