import { expect, it } from 'vitest';
import { PollPace } from './poll-pace';

/** After a poll of 200 ms: the step of 400 ms, from 1, in which the next is due. */
function stepsUntilDue(busyAt) {
  const pace = new PollPace();
  pace.polled(200);
  let step = 1;
  while (!pace.isDueAfter(busyAt(step), 400 - busyAt(step))) step++;
  return step;
}

it('gives polls a fifth of the time while reading keeps up', () => {
  expect(stepsUntilDue(() => 100)).toBe(2);
});

it('gives them a twentieth while reading is behind', () => {
  expect(stepsUntilDue(() => 400)).toBe(10);
});

it('polls as soon as a backlog has been read', () => {
  expect(stepsUntilDue((step) => (step < 4 ? 400 : 0))).toBe(4);
});
