/** Settles as `work` does, or with what `late` gives or throws if that takes longer than `ms`. */
export async function within<T>(ms: number, work: Promise<T>, late: () => T | Promise<T>): Promise<T> {
  const expiry = Promise.withResolvers<void>();
  const timer = setTimeout(expiry.resolve, Math.min(ms, 2 ** 31 - 1));
  try {
    return await Promise.race([work, expiry.promise.then(late)]);
  } finally {
    clearTimeout(timer);
  }
}

/** Resolves after some milliseconds. */
export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.max(ms, 0)));
}
