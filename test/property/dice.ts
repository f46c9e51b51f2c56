const FIRST_SEED = Number(process.env.NS_FIRST_SEED ?? 1)

/** The seeds of a property test. `NS_CASES` overrides their number. */
export function seeds(count) {
  return Array.from({length: Number(process.env.NS_CASES ?? count)}, (_, index) => FIRST_SEED + index)
}

/** `random` returns a whole number below its argument, and `unique` a word that it never gave before. */
export function diceOf(seed) {
  let [state, count] = [Math.imul(seed, 0x9e3779b1) | 1, 0]
  const random = (below) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * below)
  }
  return {random, unique: (prefix) => `${prefix}${++count}`}
}

export function pick(random, items) {
  return items[random(items.length)]
}
