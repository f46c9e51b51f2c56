import {expect, test} from 'vitest'
import {seeds} from './dice'
import {checkHistory} from './never-lose'

test(
  "all that a user wrote is kept, and each of the template's additions arrives once or is named",
  {timeout: 0},
  async () => {
    const endings = {merged: 0, stopped: 0, marked: 0, joined: 0, adopted: 0, unchanged: 0, removed: 0}
    const all = seeds(300)
    for (const seed of all) {
      for (const ending of await checkHistory(seed)) endings[ending]++
    }
    // A merge that always stopped would keep the promise too.
    expect(endings.merged).toBeGreaterThan(all.length / 2)
    expect(endings.joined).toBeGreaterThan(all.length / 100)
    expect(endings.adopted).toBeGreaterThan(all.length / 200)
    expect(endings.removed).toBeGreaterThan(all.length / 50)
    expect(endings.stopped).toBeGreaterThan(all.length / 20)
  },
)
