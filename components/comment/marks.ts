/** A member's private actions on a comment. Muting applies to its author. */
export const MARKS = ['save', 'unsave', 'mute', 'unmute'] as const;
export type Mark = (typeof MARKS)[number];
