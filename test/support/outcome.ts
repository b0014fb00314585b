import { DecodeError, EncodeError } from "protolink";

function outcomeOf<T>(type: typeof DecodeError | typeof EncodeError, action: () => T) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof type)) throw error;
    return {
      error: { code: error.code, path: error.path, offset: (error as DecodeError).offset, text: error.message },
    };
  }
}

/** The result or the `DecodeError`, as data to compare. Any other exception passes through. */
export const decodeOutcome = <T>(action: () => T) => outcomeOf(DecodeError, action);

/** The result or the `EncodeError`, as data to compare. Any other exception passes through. */
export const encodeOutcome = <T>(action: () => T) => outcomeOf(EncodeError, action);
