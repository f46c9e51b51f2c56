import {expect, test} from 'vitest'
import {checkHistory} from './never-lose'

const FIRST_SEED = Number(process.env.NS_FIRST_SEED ?? 1)
const CASES = Number(process.env.NS_CASES ?? 300)

test(
  'all that a user wrote is kept or no byte changes; a second run changes nothing; undo restores',
  {timeout: 0},
  async () => {
    const endings = {merged: 0, stopped: 0, marked: 0, unchanged: 0}
    for (let seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
      for (const ending of await checkHistory(seed)) endings[ending]++
    }
    // A merge that always stopped would keep the promise too.
    expect(endings.merged).toBeGreaterThan(CASES / 2)
    expect(endings.stopped).toBeGreaterThan(CASES / 20)
  },
)
