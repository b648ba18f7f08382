/** What a member can do to a comment for themselves alone. Muting applies to its author. */
export const MARKS = ['save', 'unsave', 'mute', 'unmute'] as const;
export type Mark = (typeof MARKS)[number];
