import { EventEmitter } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Presence } from './presence';

it('outlasts a reload, and ends after the last page has closed', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const gone = vi.fn();
  const presence = new Presence().on('gone', gone);
  const connect = () => {
    const connection = Object.assign(new EventEmitter(), { writeHead: () => ({ flushHeaders() {} }) });
    presence.hold(connection);
    return connection;
  };

  connect().emit('close');
  vi.advanceTimersByTime(2_000);
  const reloaded = connect();
  vi.runAllTimers();
  expect(gone).not.toHaveBeenCalled();
  reloaded.emit('close');
  vi.runAllTimers();
  expect(gone).toHaveBeenCalledOnce();
});
