/**
 * Bytes that are no saved tree. Callers may catch it as a `RangeError` or, as for any other bad file,
 * as an `InputError`, which knows it by `isInputError`.
 */
export class SavedBvhError extends RangeError {
  readonly isInputError = true;
  readonly reason: string;
  readonly offset: number | undefined;

  constructor(reason: string, offset?: number) {
    super(offset === undefined ? reason : `${reason} (at byte ${offset})`);
    this.reason = reason;
    this.offset = offset;
  }
}
