export type HeaderReader = Pick<Headers, 'get' | 'has'>;

/**
 * As much of a `Request` as Postern reads. For a session check, the server passes a cheaper stand-in, whose
 * `url` is only a path and a query.
 */
export interface SentRequest extends Pick<Request, 'method' | 'url' | 'body' | 'bodyUsed'> {
  headers: HeaderReader;
}
