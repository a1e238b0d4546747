/** A request's body, for reading without taking it from the host. Nothing is copied before the first read. */
export function borrowBody(request: Request): ReadableStream<Uint8Array> {
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  async function pull(controller: ReadableStreamDefaultController): Promise<void> {
    reader ??= request.clone().body?.getReader();
    const chunk = await reader?.read();
    if (chunk?.value) controller.enqueue(chunk.value);
    else controller.close();
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

/** Adds the headers that a response lacks. */
export function withDefaults(response: Response, headers: Record<string, string>): Response {
  const lacking = Object.entries(headers).filter(([name]) => !response.headers.has(name));
  if (lacking.length === 0) return response;
  // The headers of a redirect or of a fetched response cannot be changed.
  const copy = new Response(response.body, response);
  for (const [name, value] of lacking) copy.headers.set(name, value);
  return copy;
}

/** Keeps a personal answer out of caches, unless the host has said how to cache it. */
export function uncached(response: Response): Response {
  return withDefaults(response, { 'Cache-Control': 'no-store' });
}
