/** A failed delivery about which the transport knows more than "try again later". */
export class DeliveryFailure extends Error {
  readonly isPermanent: boolean;
  readonly retryAfterMs: number;

  constructor(message: string, { isPermanent = false, retryAfterMs = 0 }) {
    super(message);
    this.isPermanent = isPermanent;
    this.retryAfterMs = retryAfterMs;
  }
}
