// What the bundler is asked, and what it gives. Under --sandbox these pass between two processes, so they are plain data.

/** The URLs of a job's own modules. See `Modules` in page/worker.ts. */
export interface EntryModules {
  script: string;
  discovered: string[];
  flagged: string[];
  ofScript: (string[] | null)[];
}

/** What is learned from bundling the user's code alone. */
export interface Survey {
  /** That code and its packages, without comments or unused parts. */
  code: string;
  /** The paths of the modules that ask where they are, or that load a texture from beside them; in order. */
  located: string[];
}

/** The second request, for the whole page. */
export interface BundleRequest {
  entries: EntryModules;
  located: string[];
  /** Text in which every name that the page may ask for appears: the user's code, the flags and the files' names. */
  mentions: string;
}

/** The code of a page. */
export interface Bundle {
  /** The body of an async function, whose argument `settings` is the `WorkerSettings`. */
  worker: string;
  viewer: string;
  style: string;
}

/** Bundles for a job. */
export interface Bundler {
  survey(entries: EntryModules): Promise<Survey>;
  bundle(request: BundleRequest): Promise<Bundle>;
}
