/** A file that cannot be opened or saved. The message names the cause and is fit to show. */
export class RecordingFileError extends Error {
  override name = 'RecordingFileError';
}

export function damaged(cause: string): RecordingFileError {
  return new RecordingFileError(`The recording is malformed: ${cause}.`);
}

export function truncated(where: string): RecordingFileError {
  return new RecordingFileError(`The file is truncated: it ends ${where}. Copy or save it again.`);
}
