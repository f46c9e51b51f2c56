/** What the template gave last time, what the user has, and what the template gives now. */
export type Versions<T = string> = Record<'mine' | 'next' | 'old', T>

export type Side = 'mine' | 'next'

export const SIDES = ['mine', 'next'] as const

export function otherSide(side: Side): Side {
  return side === 'mine' ? 'next' : 'mine'
}

export function mapVersions<T, U>(
  {old, mine, next}: Versions<T>,
  map: (value: T, version: keyof Versions) => U,
): Versions<U> {
  return {old: map(old, 'old'), mine: map(mine, 'mine'), next: map(next, 'next')}
}

/** The template's if only the template changed it, and else the user's. */
export function changedOf<T>({old, mine, next}: Versions<T>): T {
  return mine === old ? next : mine
}
