import { MIMEType } from 'node:util';
import { PosternError } from '../../base/errors.js';
import type { SentRequest } from './request.js';

const MAX_FIELDS = 10_000;

type SentFile = Pick<File, 'name' | 'arrayBuffer'>;

/** The fields of a form or a query. A field that was not sent reads as empty. */
export class Fields {
  readonly #values: URLSearchParams;
  readonly #files: Map<string, SentFile>;
  /** The text of a body that is not a form. */
  readonly raw: string;

  constructor(values = new URLSearchParams(), raw = '', files = new Map<string, SentFile>()) {
    this.#files = files;
    this.#values = values;
    this.raw = raw;
  }

  text(name: string): string {
    return this.#values.get(name) ?? '';
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  list(name: string): string[] {
    return this.#values.getAll(name);
  }

  all(): URLSearchParams {
    return new URLSearchParams(this.#values);
  }

  /** The fields with these names, in the order sent and with any repeats, for copying into a URL. */
  only(names: readonly string[]): URLSearchParams {
    return new URLSearchParams([...this.#values].filter(([name]) => names.includes(name)));
  }

  hasOtherThan(name: string): boolean {
    return [...this.#values].some(([key, value]) => key !== name && value !== '');
  }

  /** A list typed with commas, spaces or line breaks between. */
  words(name: string): string[] {
    return this.text(name)
      .split(/[\s,]+/)
      .filter(Boolean);
  }

  /** With no file chosen, browsers send an empty one that has no name. */
  async file(name: string): Promise<Buffer | undefined> {
    const file = this.#files.get(name);
    return file?.name ? Buffer.from(await file.arrayBuffer()) : undefined;
  }

  fileName(name: string): string {
    return this.#files.get(name)?.name ?? '';
  }

  /** Browsers leave out a box that is not ticked; scripts tend to say so. */
  isTicked(name: string): boolean {
    return !['', '0', 'false', 'off', 'no'].includes(this.text(name).toLowerCase());
  }
}

/** Counts what arrives, since Content-Length may be absent or untrue. */
export async function readBody(request: SentRequest, maxBytes: number): Promise<Buffer<ArrayBuffer>> {
  if (Number(request.headers.get('content-length')) > maxBytes) throw new PosternError('body_too_large');
  if (request.bodyUsed) throw new PosternError('body_consumed');
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
      size += chunk.length;
      if (size > maxBytes) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof PosternError ? error : new PosternError('bad_request', { cause: error });
  }
  if (size > maxBytes) throw new PosternError('body_too_large');
  return Buffer.concat(chunks);
}

/** A field takes far more memory than its bytes, which matters where a body may have megabytes. */
function refuseSwarm(body: Buffer, separator: string): void {
  let separators = 0;
  for (let at = body.indexOf(separator); at >= 0; at = body.indexOf(separator, at + 1)) {
    if (++separators > MAX_FIELDS) throw new PosternError('body_too_large');
  }
}

async function parseMultipart(body: Buffer<ArrayBuffer>, type: string): Promise<Fields> {
  try {
    refuseSwarm(body, `\r\n--${new MIMEType(type).params.get('boundary')}`);
    const parts = await new Response(body, { headers: { 'Content-Type': type } }).formData();
    const texts = [...parts].filter((part): part is [string, string] => typeof part[1] === 'string');
    const files = [...parts].flatMap(([name, value]) =>
      typeof value === 'string' ? [] : [[name, value] as const],
    );
    return new Fields(new URLSearchParams(texts), '', new Map(files));
  } catch (error) {
    throw error instanceof PosternError ? error : new PosternError('bad_request', { cause: error });
  }
}

export function isForm({ headers }: SentRequest): boolean {
  return /^(?:multipart\/form-data|application\/x-www-form-urlencoded)\b/i.test(
    headers.get('content-type') ?? '',
  );
}

/** A body that is not a form has no fields. */
export async function readForm(request: SentRequest, maxBytes: number): Promise<Fields> {
  const body = await readBody(request, maxBytes);
  const type = request.headers.get('content-type') ?? '';
  if (/^multipart\/form-data\b/i.test(type)) return parseMultipart(body, type);
  if (!isForm(request)) return new Fields(undefined, body.toString());
  refuseSwarm(body, '&');
  return new Fields(new URLSearchParams(body.toString()));
}
