import { useEffect, useState } from 'preact/hooks';
import type { QueryName } from '../../engine/queries';
import { capture, lineage } from './capture';
import { ask, isAbort, type AnswerOf, type RequestOf } from '../engine/client';

export interface AnswerState<Answer> {
  /** While `loading`, the answer to the request before, if it was about the same capture. */
  answer: Answer | undefined;
  error: string | null;
  loading: boolean;
  progress: number | null;
}

const NOTHING = { answer: undefined, error: null, progress: null };

/**
 * Asks whenever the request's JSON or the capture changes. A null request asks nothing.
 * While a live capture grows, an answer stays until the next one is there.
 */
export function useAnswer<Name extends QueryName>(
  name: Name,
  request: RequestOf<Name> | null,
): AnswerState<AnswerOf<Name>> {
  type Held = Omit<AnswerState<AnswerOf<Name>>, 'loading'> & { key?: string; about?: number };
  const outline = capture.value;
  const about = lineage.value;
  const key = `${name} ${JSON.stringify(request)}`;
  const wanted = outline !== null && request !== null;
  const [held, setHeld] = useState<Held>(NOTHING);

  useEffect(() => {
    if (!wanted) return;
    const controller = new AbortController();
    const onProgress = (progress: number | null): void => setHeld((before) => ({ ...before, progress }));
    ask(name, request, { signal: controller.signal, onProgress }).then(
      (answer) => setHeld({ ...NOTHING, key, about, answer }),
      (error: Error) => isAbort(error) || setHeld({ ...NOTHING, key, about, error: error.message }),
    );
    return () => controller.abort();
  }, [key, outline]);

  if (!wanted) return { ...NOTHING, loading: false };
  if (held.about !== about) return { ...NOTHING, progress: held.progress, loading: true };
  const loading = held.key !== key;
  return { answer: held.answer, error: loading ? null : held.error, progress: held.progress, loading };
}
