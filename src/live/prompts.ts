/** Why a file is chosen. An export draws a script afresh, so it may be of vectors too. */
export type FilePurpose = "Open" | "Save" | "Export";

/** Puts questions to the user. A bare window has none. */
export interface Prompts {
  /** Returns the answer that was chosen, or the first if the dialog was dismissed. The last is the default. */
  ask<const Answer extends string>(title: string, text: string, answers: readonly Answer[]): Promise<Answer>;
  /** Returns a picture's path, unless the user cancels. */
  chooseFile(purpose: FilePurpose, start?: string): Promise<string | undefined>;
}
