import { useLayoutEffect, useRef } from 'preact/hooks';
import { hasCapture } from '../state/capture';
import { hasSpool, isCapturing, isLive } from '../state/live';
import { notifyError } from '../state/notices';
import { revealWorkbench } from '../state/page';
import { activeTab } from '../state/view';
import { COMMANDS, type CommandId } from './table';

type Handler = () => unknown;

const handlers = new Map<CommandId, Handler>();
/** A command whose tab was brought forward, and whose view has yet to appear. */
let awaitingView: CommandId | null = null;

export function isEnabled(id: CommandId): boolean {
  const { always, needs } = COMMANDS[id];
  if (needs) return needs === 'running' ? isCapturing.value : hasSpool.value;
  return always === true || hasCapture.value || (id === 'close' && isLive.value);
}

export function runCommand(id: CommandId): void {
  if (!isEnabled(id)) return;
  const { tab, topic } = COMMANDS[id];
  if (tab || topic === 'Findings') revealWorkbench();
  if (tab) activeTab.value = tab;
  const handler = handlers.get(id);
  awaitingView = tab && !handler ? id : null;
  if (handler) Promise.resolve(handler()).catch(notifyError);
}

/** Gives a command its behaviour, until the function that it returns is called. */
export function onCommand(id: CommandId, handler: Handler): () => void {
  handlers.set(id, handler);
  if (awaitingView === id) queueMicrotask(() => runCommand(id));
  return () => {
    if (handlers.get(id) === handler) handlers.delete(id);
  };
}

/** Gives a command its behaviour for as long as the component is shown. */
export function useCommand(id: CommandId, handler: Handler): void {
  const latest = useRef(handler);
  latest.current = handler;
  useLayoutEffect(() => onCommand(id, () => latest.current()), [id]);
}
