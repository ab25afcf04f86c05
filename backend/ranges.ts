/** Gives the bytes from `start` up to `end`, which is excluded. */
type ReadRange = (start: number, end: number) => BodyInit;

/** Answers with the whole content, or with the one range that the request asks for (RFC 9110, 14). */
export function rangeResponse(request: Request, size: number, type: string, read: ReadRange): Response {
  const asked = parseRange(request.headers.get('range'), size);
  if (asked && asked.start >= asked.end) {
    return new Response(null, { status: 416, headers: { 'content-range': `bytes */${size}` } });
  }
  const { start, end } = asked ?? { start: 0, end: size };
  const headers = new Headers({ 'content-type': type, 'content-length': `${end - start}`, 'accept-ranges': 'bytes' });
  if (asked) headers.set('content-range', `bytes ${start}-${end - 1}/${size}`);
  return new Response(end > start ? read(start, end) : null, { status: asked ? 206 : 200, headers });
}

/** Null for no header, or for a form that a server may ignore. */
function parseRange(header: string | null, size: number): { start: number; end: number } | null {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (first) return { start: Number(first), end: last ? Math.min(Number(last) + 1, size) : size };
  if (last) return { start: Math.max(size - Number(last), 0), end: size };
  return null;
}
