/** Maps with at most `limit` calls under way. After a failure no more start, and those under way end first. */
export async function mapConcurrently<T, R>(
  items: readonly T[],
  limit: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = []
  const errors: unknown[] = []
  const waiting = items.entries()
  const worker = async (): Promise<void> => {
    for (const [index, item] of waiting) if (errors.length === 0) results[index] = await work(item)
  }
  await Promise.all(Array.from({length: limit}, () => worker().catch((error: unknown) => errors.push(error))))
  if (errors.length > 0) throw errors[0]
  return results
}
